// The script of report.html. The build bundles it into dist/report-page.js.
import { type Attachment, curveFromJson, type Payload } from "../src/html/payload.ts";
import { listen } from "./controls.ts";
import { byId } from "./dom.ts";
import { Explorer } from "./explorer.ts";
import { blobOf, curvesCsv, pngOf, save, unpack } from "./files.ts";

const payload: Payload = JSON.parse(byId("payload").textContent ?? "");
const curves = (await Promise.all(payload.curves.map(unpack))).map(curveFromJson);
const attachments: Attachment[] = JSON.parse(await unpack(payload.files));
const files = new Map<string, () => Blob | Promise<Blob>>([["curves.csv", () => curvesCsv(curves)]]);

for (const attachment of attachments) {
  const { name } = attachment;
  files.set(name, () => blobOf(attachment));
  if (name.endsWith(".svg")) files.set(name.replace(/svg$/, "png"), () => pngOf(blobOf(attachment)));
}

if (curves.length > 0) {
  byId("explorer").hidden = false;
  const explorer = new Explorer(curves);
  listen(explorer);
  files.set("chart view.svg", () => blobOf({ name: "chart view.svg", content: explorer.viewAsSvg() }));
}

for (const image of document.querySelectorAll<HTMLImageElement>("img[data-file]")) {
  const figure = attachments.find(({ name }) => name === image.dataset.file);
  if (figure) image.src = `data:image/svg+xml,${encodeURIComponent(figure.content)}`;
}

for (const button of document.querySelectorAll<HTMLElement>("[data-save]")) {
  const name = button.dataset.save ?? "";
  const make = files.get(name);
  if (make) button.onclick = async () => save(name, await make());
}
