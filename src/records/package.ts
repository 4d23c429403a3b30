/** The package's own folder. This module lies two folders down in the source, in the library and in the command's bundle. */
export const packageRoot = new URL('../../', import.meta.url);

/** The bundled entry of a worker thread or a child process. scripts/bundle.js lists them. */
export function workerScript(name: string): URL {
  return new URL(`dist/bundle/${name}.js`, packageRoot);
}
