// The editor of models and data. The page fetches it when "Your model" first opens.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, StreamLanguage, syntaxHighlighting, type StringStream } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, placeholder, type DecorationSet } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** Its ends count bytes of UTF-8, as Rust does. */
type Mark = [from: number, to: number, kind: "error" | "warning" | "layer", message: string];

interface Nesting {
  depth: number;
  isInComment: boolean;
}

function token(stream: StringStream, state: Nesting): string | null {
  if (state.isInComment || stream.match("/*")) {
    state.isInComment = !stream.match(/^.*?\*\//);
    if (state.isInComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?/)) return "number";
  if (stream.match(/^(model|data|var|for|in)(?![\w.])/)) return "keyword";
  if (stream.match(/^[A-Za-z.][\w.]*(?=\s*\()/)) return "typeName";
  if (stream.match(/^[A-Za-z.][\w.]*/)) return null;
  const sign = stream.next();
  state.depth += Number(sign === "{") - Number(sign === "}");
  return null;
}

const bugs = StreamLanguage.define<Nesting>({
  startState: () => ({ depth: 0, isInComment: false }),
  token,
  indent: (state, after, context) => context.unit * Math.max(0, state.depth - Number(after.startsWith("}"))),
  languageData: { commentTokens: { line: "#" }, indentOnInput: /^\s*\}$/ },
});

const fromPage = Annotation.define<true>();
const setLayers = StateEffect.define<DecorationSet>();
const layers = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, change) => change.effects.find((effect) => effect.is(setLayers))?.value ?? marks.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, label: string, hint: string, onChange: (text: string) => void) {
    const listener = EditorView.updateListener.of((update) => {
      if (update.docChanged && !update.transactions.some((own) => own.annotation(fromPage))) onChange(update.state.doc.toString());
    });
    this.extensions = [
      [bugs, syntaxHighlighting(classHighlighter), indentOnInput(), bracketMatching(), layers],
      [history(), keymap.of([...defaultKeymap, ...historyKeymap]), listener],
      [lineNumbers(), placeholder(hint), EditorView.lineWrapping, EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" })],
      // The page opens a dropped file itself.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  /** Begins again, with nothing to undo. */
  reset(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  setText(text: string): void {
    const { doc } = this.view.state;
    if (doc.toString() !== text) this.view.dispatch({ changes: { from: 0, to: doc.length, insert: text }, annotations: fromPage.of(true) });
  }

  setMarks(marks: Mark[]): void {
    const { state } = this.view;
    const bytes = new TextEncoder().encode(marks.length ? state.doc.toString() : "");
    const place = (offset: number): number => new TextDecoder().decode(bytes.subarray(0, offset)).length;
    const placed = marks.map(([from, to, kind, message]) => ({ from: place(from), to: place(to), kind, message }));
    const faults = placed.flatMap(({ kind, ...rest }) => (kind === "layer" ? [] : [{ ...rest, severity: kind }]));
    const lines = placed.filter(({ kind, from, to }) => kind === "layer" && from < to);
    const tinted = Decoration.set(lines.map(({ from, to }) => Decoration.mark({ class: "layer" }).range(from, to)), true);
    this.view.dispatch(setDiagnostics(state, faults), { effects: setLayers.of(tinted) });
  }

  destroy(): void {
    this.view.destroy();
  }
}
