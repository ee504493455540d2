/** A glob that matches this path and no other. */
export function literalGlob(place: string): string {
  return place.replace(/[*?[\]{}()!+@|\\]/g, "\\$&");
}
