export const NO_BYTES = new Uint8Array(0);

export interface ViewConstructor<View> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

// An ArrayBuffer costs more than all else in a batch of a few rows, so small buffers share one.
const SLAB_BYTES = 32 * 1024;
const MAX_SHARED_BYTES = 2 * 1024;
let slab = new ArrayBuffer(SLAB_BYTES);
let slabUsed = 0;

/** Zeroed memory that starts on an 8-byte boundary. */
export function allocate<View>(View: ViewConstructor<View>, length: number): View {
  const size = padded(length * View.BYTES_PER_ELEMENT);
  if (size > MAX_SHARED_BYTES) return new View(new ArrayBuffer(size), 0, length);
  if (slabUsed + size > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  slabUsed += size;
  return new View(slab, slabUsed - size, length);
}

/** Arrow starts every buffer and message on an 8-byte boundary. */
export function padded(byteCount: number): number {
  return Math.ceil(byteCount / 8) * 8;
}

export function viewAs<View>(View: ViewConstructor<View>, bytes: ArrayBufferView): View {
  return new View(bytes.buffer, bytes.byteOffset, bytes.byteLength / View.BYTES_PER_ELEMENT);
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

export function bufferOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}
