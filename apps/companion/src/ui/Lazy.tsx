import type { ComponentType } from 'preact'
import { useEffect, useErrorBoundary, useState } from 'preact/hooks'
import { describeError } from '../shell/notices.js'

type Load<Props> = () => Promise<{ default: ComponentType<Props> }>

const loaded = new Map<unknown, unknown>()

/** A component from a later chunk. If it fails to load or to render, the rest of the app carries on. */
export function Lazy<Props extends object>({ load, props }: { load: Load<Props>; props?: Props }) {
  const [, setReady] = useState(false)
  const [failure, setFailure] = useState<unknown>(null)
  const [crash] = useErrorBoundary()
  useEffect(() => {
    load().then((module) => {
      loaded.set(load, module.default)
      setReady(true)
    }, setFailure)
  }, [load])

  if (failure || crash) {
    return (
      <p class="problem" role="alert">
        This part of the app did not load. {describeError(failure ?? crash)}
      </p>
    )
  }
  const Component = loaded.get(load) as ComponentType<Props> | undefined
  return Component ? <Component {...(props as Props)} /> : null
}
