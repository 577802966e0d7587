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
  /** These three name it on other pages. */
  job: string;
  page: string;
  label: string;
}

export function newTab(): string;
export function entries(wanted?: (entry: Entry) => boolean): Entry[];
export function store(entry: Entry): void;
export function deliver(sheet: { url: string; owner: string }): Promise<{ status: number }>;
