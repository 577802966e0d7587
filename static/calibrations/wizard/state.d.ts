/** The server's answer to a save, as calibrations/procedures/drafts/state.py builds it. */
export interface State {
  /** Its id, by which the next request asks only for what has changed. */
  answer?: string;
  version: number;
  release: string;
  cells: Texts;
  proposals: Texts;
  figures: Texts;
  notices: Notice[];
  steps: Step[];
  /** The blocks that the page lacks, by id. */
  html?: Texts;
  conflicts: Conflict[];
  replaced: Question[];
  /** The job's other sheet, with its text for each mass that both should share but do not. */
  other: { url: string; differing: Texts; has_conflicts: boolean } | null;
}

/** A cell with two values, as calibrations/jobs/conflicts.py lists it. */
export interface Conflict {
  /** "user/tab/sequence" of the offered value. */
  id: string;
  key: string;
  label: string;
  saved: string;
  saved_by: string;
  offered: string;
  offered_by: string;
}

/** A replaced reading that lacks its reason, as calibrations/jobs/replaced.py lists it. */
export interface Question {
  /** The cell that takes the reason. */
  key: string;
  changes: string[];
  finding: string;
  /** The reason that one tap gives, or empty where none is offered. */
  slip: string;
}

export type Texts = Record<string, string>;

export interface Step {
  id: string;
  needs: string[];
  blocks: Block[];
}

export interface Block {
  id: string;
  signature: number;
  due: number;
}

export interface Notice {
  level: string;
  text: string;
  step: string;
  cell: string | null;
  /** The blank cell that would mend it. */
  blank?: string | null;
  block?: string | null;
}
