// The script of report.html. The build bundles it into dist/report-page.js.
import type { Attachment } from "../src/html/attachment.ts";
import { byId } from "./dom.ts";
import { blobOf, offer, pngOf, unpack } from "./files.ts";

const attachments: Attachment[] = JSON.parse(await unpack(JSON.parse(byId("figures-payload").textContent ?? "")));

for (const attachment of attachments) {
  const { name } = attachment;
  offer(name, () => blobOf(attachment));
  if (name.endsWith(".svg")) offer(name.replace(/svg$/, "png"), () => pngOf(blobOf(attachment)));
}

for (const image of document.querySelectorAll<HTMLImageElement>("img[data-file]")) {
  const figure = attachments.find(({ name }) => name === image.dataset.file);
  if (figure) image.src = `data:image/svg+xml,${encodeURIComponent(figure.content)}`;
}
