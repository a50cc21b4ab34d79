const KPH = { mph: 1.609344, 'km/h': 1 }

type Unit = keyof typeof KPH

/** To the nearest whole number. */
export const convertSpeed = (speed: number, from: Unit, to: Unit) => Math.round((speed * KPH[from]) / KPH[to])
