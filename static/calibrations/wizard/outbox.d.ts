/** A change that the server has not confirmed. */
export interface Entry {
  owner: string;
  /** The sheet's address. */
  url: string;
  key: string;
  value: string;
  base: string;
  left: boolean;
  tab: string;
  sequence: number;
  reason: string;
  /** The id of the conflict for which this value was chosen. */
  settles?: string;
  /** Empty for what was typed. Else "pasted", or "file:" and the file's name. */
  source?: string;
  /** The values that the cell was left with before this one, and that the server has not had either. */
  earlier?: Pick<Entry, "value" | "sequence" | "source">[];
  /** These three name it on other pages. */
  job: string;
  page: string;
  label: string;
  /** The value in the words of its list. */
  shown?: string;
}

export function newTab(): string;
export function entries(wanted?: (entry: Entry) => boolean): Entry[];
export function current(entry: Entry): Entry | null;
export function isDurable(): boolean;
export function store(entry: Entry): void;
export function remove(entry: Entry): void;
export function deliver(request: {
  url: string;
  owner: string;
  signatures?: Record<string, number>;
  keep?: (answer: object) => Promise<void>;
}): Promise<{ status: number; message?: string }>;
