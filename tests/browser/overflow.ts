/** Runs in the page: whatever reaches past the side of its card or panel, unless that scrolls to it. */
export function overflows() {
  const found: string[] = [];
  for (const scroller of [document.documentElement, document.querySelector("main")!]) {
    if (scroller.scrollWidth > scroller.clientWidth) found.push(`${scroller.tagName} scrolls sideways`);
  }
  for (const part of document.querySelectorAll("main :is(h1, h2, p, button, select, li, math, .badge, .multiple, .plot)")) {
    if (!part.checkVisibility({ opacityProperty: true, visibilityProperty: true }) || part.closest('.unseen, .meaning, .knob .hint, .values, [role="tooltip"]')) continue;
    const holder = part.parentElement!.closest(".formulas, .card, .panel, .question, .bar");
    if (!holder) continue;
    const [inner, outer] = [part.getBoundingClientRect(), holder.getBoundingClientRect()];
    const isOut = inner.left < outer.left - 1 || inner.right > outer.right + 1 || (holder.matches(".card, .panel") && inner.bottom > outer.bottom + 1 && !part.closest(".numbered"));
    if (inner.width > 0 && isOut) found.push(`“${part.textContent!.slice(0, 40)}” overflows .${holder.classList[0]}`);
  }
  return found;
}
