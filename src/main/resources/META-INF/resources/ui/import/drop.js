// Files and folders that are dropped anywhere on the console go to the page for importing.
import { currentAddress, navigate, route } from "../core/router.js";
import { caller } from "../core/session.js";

/** @typedef {{file: File, name: string}} NamedFile its name is its path within the folder that was given */

const JSON_FILE = /(^|\/)[^./][^/]*\.(json|jsonld|jsontd|jsontm|jsonl|ndjson|td|tm|sdf)$/i;

/** A catalogue of the program tmc keeps its index and its attachments in these. */
const TMC_FOLDER = /(^|\/)\.(tmc|attachments)\//;

/** The same rule as the command's. @param {string} path in a folder */
const isImported = (path) => JSON_FILE.test(path) && !TMC_FOLDER.test(path);

/** @param {NamedFile[]} files */
const sorted = (files) => files.toSorted((one, other) => (one.name < other.name ? -1 : 1));

/** @param {FileSystemDirectoryEntry} folder @param {string} prefix @returns {Promise<NamedFile[]>} */
async function filesIn(folder, prefix) {
  const reader = folder.createReader();
  /** @type {() => Promise<FileSystemEntry[]>} */
  const more = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  let found = /** @type {NamedFile[]} */ ([]);
  for (let entries = await more(); entries.length > 0; entries = await more()) {
    for (const entry of entries) {
      const name = prefix + entry.name;
      if (entry.isDirectory)
        found = found.concat(await filesIn(/** @type {FileSystemDirectoryEntry} */ (entry), `${name}/`));
      else if (isImported(name))
        found.push({
          name,
          file: await new Promise((...settle) => /** @type {FileSystemFileEntry} */ (entry).file(...settle)),
        });
    }
  }
  return found;
}

/** The files of an input, which may stand for a folder. @param {FileList} files @returns {NamedFile[]} */
export function chosenFiles(files) {
  const named = [...files].map((file) => ({
    file,
    name: file.webkitRelativePath.replace(/^[^/]*\//, "") || file.name,
  }));
  return sorted(named.filter(({ file, name }) => !file.webkitRelativePath || isImported(name)));
}

/** Fires "drop" when it has files for the page to take. */
export const dropped = Object.assign(new EventTarget(), {
  files: /** @type {Promise<NamedFile[]> | undefined} */ (undefined),
});

/** It has to be called during the drop event. @param {DataTransfer} transfer */
export function importDropped(transfer) {
  if (!caller.writer) return;
  const each = [...transfer.items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return filesIn(/** @type {FileSystemDirectoryEntry} */ (entry), "").then(sorted);
    return file ? [{ file, name: file.name }] : [];
  });
  dropped.files = Promise.all(each).then((lists) => lists.flat());
  if (currentAddress().page === "import") dropped.dispatchEvent(new Event("drop"));
  else navigate(route("import"));
}

export function acceptDrops() {
  /** @param {DragEvent} event */
  const hasFiles = (event) => caller.writer && event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event) || event.defaultPrevented || !event.dataTransfer) return;
    event.preventDefault();
    importDropped(event.dataTransfer);
  });
}
