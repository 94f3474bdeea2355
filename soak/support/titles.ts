export interface Project {
  id: number
  isPublic: boolean
}

let issued = 0

/**
 * A title that no ticket has had. It names one write, and says who may see it, so any text can be
 * searched for the writes that it shows.
 */
export function newTitle({ isPublic }: Project): string {
  return `${isPublic ? 'public' : 'private'}_${++issued}`
}

export function titlesIn(text: string): string[] {
  return text.match(/(?:public|private)_\d+/g) ?? []
}
