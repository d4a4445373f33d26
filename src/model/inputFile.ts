import { readFile, stat } from "node:fs/promises";
import { InputError } from "./inputError.js";

const MEGABYTE = 1e6;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of that path is a file, not a folder",
  EEXIST: "a file of that name is in the way",
  EISDIR: "a folder of that name is in the way",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

/** Why a file operation or a library's parser failed, in one line. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? error.message.split("\n")[0];
}

/** A file that the user named. Its size is checked before any of it is read. */
export async function readInputFile(path: string, maxBytes: number): Promise<Buffer> {
  const refuse = (error: unknown): never => {
    throw new InputError(`Cannot read ${path}: ${reasonOf(error)}.`);
  };
  const entry = await stat(path).catch(refuse);
  if (!entry.isFile()) refuse(entry.isDirectory() ? "it is a folder; name a file in it" : "it is not a regular file");
  if (entry.size > maxBytes) {
    refuse(`it is ${Math.ceil(entry.size / MEGABYTE)} MB, and the limit for such a file is ${maxBytes / MEGABYTE} MB`);
  }
  return readFile(path).catch(refuse);
}

export const readInputText = async (path: string, maxBytes: number): Promise<string> =>
  decodeText(await readInputFile(path, maxBytes));

/** UTF-8, -16 or -32, marked or not, or else Windows-1252. Every line end becomes "\n". */
export function decodeText(bytes: Buffer): string {
  const text = decodeWide(bytes) ?? decodeNarrow(bytes);
  return text
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n?/g, (end) => (end.endsWith("\n") ? "\n" : "\n".repeat(end.length)))
    .replace("\u001A", ""); // the end-of-file mark of DOS
}

/** Our formats begin with an ASCII character, so without a mark the places of its zero bytes tell the encoding. */
function decodeWide(bytes: Buffer): string | undefined {
  if (bytes.length < 4) return undefined;
  const opens = (code: number): boolean => code === 0xfeff || (code > 0 && code < 0x80);
  if (opens(bytes.readUInt32LE())) return decodeUtf32(bytes.length, (at) => bytes.readUInt32LE(at));
  if (opens(bytes.readUInt32BE())) return decodeUtf32(bytes.length, (at) => bytes.readUInt32BE(at));
  if (opens(bytes.readUInt16LE())) return new TextDecoder("utf-16le").decode(bytes);
  if (opens(bytes.readUInt16BE())) return new TextDecoder("utf-16be").decode(bytes);
  return undefined;
}

function decodeUtf32(length: number, codeAt: (at: number) => number): string {
  // Only labels can lie beyond 16 bits, and no label that means something here does.
  const units = Uint16Array.from({ length: length >> 2 }, (_, index) => Math.min(codeAt(4 * index), 0xfffd));
  return new TextDecoder("utf-16le").decode(units);
}

function decodeNarrow(bytes: Buffer): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
