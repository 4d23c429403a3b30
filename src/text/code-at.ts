/**
 * `text.charCodeAt(at)`, for loops that meet strings of every inner kind: there the method would be looked up anew for each
 * character. It is named in full because the bundle turns a constant that held it into a variable, which V8 cannot inline.
 */
export function codeAt(text: string, at: number): number {
  return String.prototype.charCodeAt.call(text, at);
}
