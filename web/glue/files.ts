// Files that the user chooses, drops and downloads.

interface Upload {
  name: string;
  bytes: Uint8Array;
}

/** As much as a link can carry. */
const SOURCE_MEGABYTES = 4;
/** As much as the library reads. */
const CERTIFICATE_MEGABYTES = 64;

const chooser = Object.assign(document.createElement("input"), { type: "file", multiple: true });
const certificateChooser = Object.assign(document.createElement("input"), { type: "file" });

export function watchFiles(onFiles: (uploads: Upload[]) => void, onTrouble: (reason: string) => void): void {
  const receive = receiver(SOURCE_MEGABYTES, onFiles, onTrouble);
  onChoice(chooser, receive);
  onFileDrag("dragover", () => document.documentElement.toggleAttribute("data-dropping", true));
  onFileDrag("dragleave", () => document.documentElement.removeAttribute("data-dropping"));
  onFileDrag("drop", ({ files }) => {
    document.documentElement.removeAttribute("data-dropping");
    if (files.length > 0) receive([...files]);
  });
}

export function chooseFiles(): void {
  chooser.click();
}

export function chooseCertificate(onFiles: (uploads: Upload[]) => void, onTrouble: (reason: string) => void): void {
  onChoice(certificateChooser, receiver(CERTIFICATE_MEGABYTES, onFiles, onTrouble));
  certificateChooser.click();
}

export function download(name: string, type: string, bytes: Uint8Array<ArrayBuffer>): void {
  const href = URL.createObjectURL(new Blob([bytes], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Takes the event before the editor does, which would paste the file into the open text. */
function onFileDrag(kind: "dragover" | "dragleave" | "drop", listener: (data: DataTransfer) => void): void {
  const take = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    listener(event.dataTransfer);
  };
  addEventListener(kind, take, { capture: true });
}

function onChoice(input: HTMLInputElement, receive: (files: File[]) => void): void {
  input.onchange = () => {
    if (input.files?.length) receive([...input.files]);
    // Or the same file could not be chosen twice.
    input.value = "";
  };
}

function receiver(megabytes: number, onFiles: (uploads: Upload[]) => void, onTrouble: (reason: string) => void) {
  return (files: File[]) => void read(files, megabytes).then(onFiles, (error: Error) => onTrouble(`Nothing was opened: ${error.message}.`));
}

async function read(files: File[], megabytes: number): Promise<Upload[]> {
  if (files.reduce((sum, file) => sum + file.size, 0) > megabytes << 20) {
    throw new Error(`the page opens at most ${megabytes} MB at once`);
  }
  const upload = async (file: File) => {
    const buffer = await file.arrayBuffer().catch(() => Promise.reject(new Error(`${file.name} cannot be read as a file`)));
    return { name: file.name, bytes: new Uint8Array(buffer) };
  };
  return Promise.all(files.map(upload));
}
