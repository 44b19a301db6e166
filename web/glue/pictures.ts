// Figures as PNG files.
import { download } from "./files";

/** Pixels of the file to each pixel of the figure: sharp on a slide and in print. */
const SHARPNESS = 3;
/** What every browser's canvas can hold. */
const MOST_PIXELS = 16e6;
const LONGEST_SIDE = 16e3;

export function downloadPng(name: string, svg: string, onTrouble: (reason: string) => void): void {
  rasterise(svg).then(
    (bytes) => download(name, "image/png", bytes),
    () => onTrouble("The browser could not make a PNG of this figure. Download it as SVG instead."),
  );
}

async function rasterise(svg: string): Promise<Uint8Array<ArrayBuffer>> {
  const image = new Image();
  // The content security policy allows images from data: addresses, and not from blob: ones.
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = Math.min(SHARPNESS, Math.sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / Math.max(width, height));
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  const context = canvas.getContext("2d");
  if (!context) throw new Error("no canvas");
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}
