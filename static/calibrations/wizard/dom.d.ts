/** What a technician fills in. Its `name` is the cell's key. */
export type Input = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

export const root: HTMLElement;
export const words: Record<string, string>;

export function all(selector: string, within?: ParentNode): HTMLElement[];
export function inputsIn(element: ParentNode): Input[];
export function inputNamed(key: string): Input | null;
export function blockOf(element: Element): HTMLElement;
export function rowOf(element: Element): HTMLTableRowElement | null;
export function rowsIn(block: Element): HTMLTableRowElement[];
export function isShown(element: Element): boolean;
export function isBlank(row: Element): boolean;
// biome-ignore lint/suspicious/noShadowRestrictedNames: dom.js has it under this name.
export function valueOf(input: Input): string;
export function setValue(input: Input, text: string): void;
export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement;
export function growTo(block: Element, count: number): HTMLTableRowElement[];
export function focus(target: HTMLElement): void;
