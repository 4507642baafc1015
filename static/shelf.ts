// Where the visitor's models are kept: in IndexedDB, and in the tab for as long as that fails. docs/links.md gives the formats.

import { openDB, type DBSchema, type IDBPDatabase } from "idb";

const VERSION = 1;
const JOURNAL = "mixwell.unwritten";
const LONGEST_WAIT = 10_000;

interface Label {
  id: string;
  name: string;
  /** Milliseconds since 1970. */
  edited: number;
  /** The checksum by which a link names a model that is too large for it. */
  mark: string;
}

/** By the keys of a link. */
type Texts = Record<string, string>;

/** It holds only the texts that have changed, so that a keystroke does not write large data again. */
interface Change {
  label: Label;
  texts: Texts;
  hasFailed?: boolean;
}

interface Schema extends DBSchema {
  labels: { key: string; value: Label };
  texts: { key: [id: string, key: string]; value: { id: string; key: string; text: string } };
}

const textsOf = (id: string): IDBKeyRange => IDBKeyRange.bound([id], [id, []]);
const lockOf = (id: string): string => `mixwell.model.${id}`;

/** It fails if storage is blocked, or if a later version has been there. */
async function connect(): Promise<IDBPDatabase<Schema>> {
  const opening = openDB<Schema>("mixwell", VERSION, {
    upgrade(database) {
      database.createObjectStore("labels", { keyPath: "id" });
      database.createObjectStore("texts", { keyPath: ["id", "key"] });
    },
    blocking: () => void opening.then((database) => database.close()),
  });
  return Promise.race([opening, new Promise<never>((_, fail) => setTimeout(fail, LONGEST_WAIT))]);
}

/** What a tab leaves for itself when it is reloaded. */
interface Journal {
  changes: Change[];
  /** The id of the model that it was editing. The history holds that too, but browsers save it late. */
  editing?: string;
}

function takeJournal(): Journal {
  try {
    const { version, changes, editing } = JSON.parse(sessionStorage.getItem(JOURNAL) ?? "{}");
    if (version !== VERSION) return { changes: [] };
    sessionStorage.removeItem(JOURNAL);
    const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return { changes, editing: arrival?.type === "reload" ? editing : undefined };
  } catch {
    return { changes: [] };
  }
}

/** No method fails. Only the tab that has claimed a model writes to it. */
export class Shelf {
  private readonly database = connect().catch(() => undefined);
  private readonly unwritten = new Map<string, Change>();
  private readonly recovered: Promise<void>;
  /** The models that this tab has made or was editing, which are its own even where there are no locks. */
  private readonly own = new Set<string>();
  /** The id of the model that it has claimed, or had before a reload. */
  editing?: string;
  private held?: { id: string; release: () => void };
  private hasAskedToPersist = false;

  constructor() {
    const { changes, editing } = takeJournal();
    this.recovered = this.recover(changes);
    this.editing = editing;
    if (editing) this.own.add(editing);
    addEventListener("pagehide", () => this.writeJournal());
    addEventListener("beforeunload", (event) => {
      const hasFailed = [...this.unwritten.values()].some((change) => change.hasFailed);
      if (!this.writeJournal() || hasFailed) event.preventDefault();
    });
  }

  /** The latest comes first. */
  async list(): Promise<(Label & { isKept: boolean })[]> {
    await this.recovered;
    const labels = new Map((await this.storedLabels()).map((label) => [label.id, { ...label, isKept: true }]));
    for (const [id, { label, hasFailed }] of this.unwritten) labels.set(id, { ...label, isKept: !hasFailed });
    return [...labels.values()].sort((a, b) => b.edited - a.edited);
  }

  /** Nothing if it is gone, or cannot be read whole. */
  async read(id: string): Promise<Texts | undefined> {
    const unwritten = this.unwritten.get(id)?.texts;
    const rows = (await this.ask((database) => database.getAll("texts", textsOf(id)))) ?? [];
    const texts: Texts = { ...Object.fromEntries(rows.map(({ key, text }) => [key, text])), ...unwritten };
    return "model" in texts && "values" in texts ? texts : undefined;
  }

  add(label: Label, texts: Texts): Promise<void> {
    if (!this.hasAskedToPersist) navigator.storage?.persist?.().catch(() => false);
    this.hasAskedToPersist = true;
    this.own.add(label.id);
    return this.change(label, texts);
  }

  async change(label: Label, texts: Texts): Promise<void> {
    const change: Change = { label, texts: { ...this.unwritten.get(label.id)?.texts, ...texts } };
    change.hasFailed = this.unwritten.get(label.id)?.hasFailed;
    this.unwritten.set(label.id, change);
    const isWritten = await this.ask(async (database) => {
      const transaction = database.transaction(["labels", "texts"], "readwrite");
      const write = async (): Promise<void> => {
        const rows = Object.entries(change.texts).map(([key, text]) => transaction.objectStore("texts").put({ id: label.id, key, text }));
        const requests = [...rows, transaction.objectStore("labels").put(label)];
        // Or else a page that is closing may not live to end it.
        transaction.commit();
        await Promise.all(requests);
      };
      await Promise.all([write(), transaction.done]);
      return true;
    });
    change.hasFailed = !isWritten;
    if (isWritten && this.unwritten.get(label.id) === change) this.unwritten.delete(label.id);
  }

  async remove(id: string): Promise<void> {
    this.unwritten.delete(id);
    await this.ask((database) => {
      const transaction = database.transaction(["labels", "texts"], "readwrite");
      return Promise.all([transaction.objectStore("labels").delete(id), transaction.objectStore("texts").delete(textsOf(id)), transaction.done]);
    });
    // There may be room now.
    await Promise.all([...this.unwritten.values()].map(({ label }) => this.change(label, {})));
  }

  /** Makes this tab the one that edits a model, until it claims another or none. False if another tab may be. */
  async claim(id: string | undefined): Promise<boolean> {
    this.editing = id;
    if (this.held?.id === id) return true;
    this.held?.release();
    this.held = undefined;
    const isOurs = id === undefined || (await this.lock(id));
    if (!isOurs) this.editing = undefined;
    return isOurs;
  }

  async isOpenElsewhere(id: string): Promise<boolean> {
    const locks = await navigator.locks?.query().catch(() => undefined);
    return this.held?.id !== id && Boolean(locks?.held?.some((lock) => lock.name === lockOf(id)));
  }

  private lock(id: string): Promise<boolean> {
    return new Promise((answer) => {
      const hold = (lock: Lock | null): Promise<void> | undefined => {
        answer(lock !== null);
        return lock && this.editing === id ? new Promise((release) => (this.held = { id, release })) : undefined;
      };
      const request = async (): Promise<void> => navigator.locks.request(lockOf(id), { ifAvailable: true }, hold);
      request().catch(() => answer(this.own.has(id)));
    });
  }

  private async ask<T>(question: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T | undefined> {
    const database = await this.database;
    try {
      return database && (await question(database));
    } catch {
      return undefined;
    }
  }

  private async storedLabels(): Promise<Label[]> {
    return (await this.ask((database) => database.getAll("labels"))) ?? [];
  }

  private async recover(changes: Change[]): Promise<void> {
    const stored = await this.storedLabels();
    const isOvertaken = ({ label }: Change): boolean => stored.some(({ id, edited }) => id === label.id && edited > label.edited);
    await Promise.all(changes.filter((change) => !isOvertaken(change)).map(({ label, texts }) => this.change(label, texts)));
  }

  /** IndexedDB answers later, and a reload does not wait for it. False if something would be lost. */
  private writeJournal(): boolean {
    try {
      const journal: Journal = { changes: [...this.unwritten.values()], editing: this.editing };
      sessionStorage.setItem(JOURNAL, JSON.stringify({ version: VERSION, ...journal }));
      return true;
    } catch {
      return this.unwritten.size === 0;
    }
  }
}
