/**
 * The owner of the large working arrays that aligning needs. Each open model has its own, and a thread opens its own
 * models, so nothing is shared. What a function returns from here holds until the next call of it with the same model.
 */
export class Workspace {
  private readonly parts = new Map<unknown, unknown>();

  /** The one instance of a class of buffers. */
  of<Part>(type: new () => Part): Part {
    let part = this.parts.get(type) as Part | undefined;
    if (!part) this.parts.set(type, (part = new type()));
    return part;
  }
}
