/** Saves texts as one file. @param {string} name any text, which is made fit for a file name @param {string[]} parts */
export function download(name, ...parts) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(parts));
  link.download = name.replace(/[^\p{L}\p{N}._-]+/gu, "-").slice(-120);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
