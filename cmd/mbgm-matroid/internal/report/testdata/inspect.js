// Replaces the document with the faults of the report in each of its frames, as JSON.

function overlap(a, b) {
  const slack = 3; // a label's box is taller than its letters
  return a.left < b.right && b.left < a.right && a.top + slack < b.bottom && b.top + slack < a.bottom;
}

function faults(page) {
  const found = [];
  if (!page.querySelector("#scatter svg path")) found.push("no scatter plot");
  if (page.documentElement.scrollWidth > page.documentElement.clientWidth) found.push("scrolls sideways");
  for (const node of page.querySelectorAll("script, img, b, link, [src], [href], [onerror]")) {
    if (!node.matches('image[href^="data:image/png;"]')) found.push(`foreign element ${node.tagName}`);
  }
  for (const heading of page.querySelectorAll("h2, th, dt")) {
    for (const word of heading.textContent.matchAll(/[a-z]+/gi)) {
      const range = page.createRange();
      range.setStart(heading.firstChild, word.index);
      range.setEnd(heading.firstChild, word.index + word[0].length);
      if (range.getClientRects().length > 1) found.push(`broken word: ${word[0]}`);
    }
  }
  for (const svg of page.querySelectorAll("svg")) {
    const frame = svg.getBoundingClientRect();
    if (frame.width === 0) continue; // it is for the other width
    if (12 * frame.width / svg.viewBox.baseVal.width < 11) found.push(`small text: ${svg.ariaLabel}`);
    const place = (node) => {
      const box = node.getBoundingClientRect();
      if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1) {
        found.push(`cut off: ${node.tagName} ${node.textContent}`);
      }
      return box;
    };
    svg.querySelectorAll("path, image").forEach(place);
    const labels = [...svg.querySelectorAll("text")].map((node) => ({ text: node.textContent, box: place(node) }));
    labels.forEach((a, at) => {
      for (const b of labels.slice(0, at)) {
        if (overlap(a.box, b.box)) found.push(`overlap: ${b.text} and ${a.text}`);
      }
    });
  }
  return found;
}

addEventListener("load", () => {
  const frames = [...document.querySelectorAll("iframe")];
  const output = document.createElement("output");
  output.textContent = JSON.stringify(Object.fromEntries(frames.map((frame) => [frame.name, faults(frame.contentDocument)])));
  document.body.replaceChildren(output);
});
