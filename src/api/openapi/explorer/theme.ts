export const THEME = ``
