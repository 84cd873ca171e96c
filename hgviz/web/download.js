// Saves pictures as one SVG or PNG file, with their caption under them.

const XMLNS = "http://www.w3.org/2000/svg";
const PNG_SCALE = 3; // about 300 dots an inch, which is sharp in print
const MOST_PIXELS = 16_000; // along a side. Browsers refuse a larger canvas.
const CAPTION = { size: 13, line: 18, margin: 12, family: "Helvetica, Arial, sans-serif" };

// The text as lines of at most this width. A word that is too long for a line is broken.
export function wrapped(text, width, font) {
  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font });
  const fits = (line) => ruler.measureText(line.trimEnd()).width <= width;
  const words = text.match(/\S+\s*/g) ?? [];
  const lines = [];
  for (const piece of words.flatMap((word) => (fits(word) ? [word] : [...word]))) {
    if (lines.length && fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trimEnd());
}

function svgNode(tag, attributes, ...content) {
  const node = document.createElementNS(XMLNS, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...content);
  return node;
}

const sizeOf = (svg) => ["width", "height"].map((name) => Number(svg.getAttribute(name)));

function stacked(pictures, caption) {
  const width = Math.max(...pictures.map((picture) => sizeOf(picture)[0]));
  let height = 0;
  for (const picture of pictures) {
    picture.setAttribute("y", height);
    height += sizeOf(picture)[1];
  }
  const { size, line, margin, family } = CAPTION;
  const plain = caption.replace(/\p{Cc}/gu, " "); // XML has no control characters.
  const lines = wrapped(plain, width - 2 * margin, `${size}px ${family}`).map((text, i) =>
    svgNode("text", { x: margin, y: height + line * (i + 1) }, text),
  );
  if (lines.length) height += line * lines.length + margin;
  const font = { "font-family": family, "font-size": size, fill: "#22262e" };
  return svgNode(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}` },
    svgNode("rect", { width, height, fill: "white" }),
    ...pictures,
    svgNode("g", { class: "caption", ...font }, ...lines),
  );
}

async function asPng(address, [width, height]) {
  const image = Object.assign(new Image(), { src: address });
  await image.decode();
  const scale = Math.min(PNG_SCALE, MOST_PIXELS / Math.max(width, height));
  const sheet = document.createElement("canvas");
  Object.assign(sheet, { width: scale * width, height: scale * height });
  sheet.getContext("2d").drawImage(image, 0, 0, sheet.width, sheet.height);
  return sheet.toDataURL();
}

// Each picture is an <svg> with a width and a height, which needs no style sheet.
export async function savePictures(pictures, caption, format, name) {
  const svg = stacked(pictures, caption ?? "");
  const text = new XMLSerializer().serializeToString(svg);
  const address = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  const href = format === "png" ? await asPng(address, sizeOf(svg)) : address;
  Object.assign(document.createElement("a"), { href, download: `${name}.${format}` }).click();
}
