/**
 * For the signal of each attempt that a client makes: true if `connect()` began it, false if it is a reconnect.
 * The signal carries this because it passes unchanged through a transport that wraps another.
 */
export const asked = /* @__PURE__ */ new WeakMap<AbortSignal, boolean>()
