/** The browser's half of `island`: here the component needs no wrapping. */
export function island<Component>(_name: string, component: Component): Component {
  return component
}
