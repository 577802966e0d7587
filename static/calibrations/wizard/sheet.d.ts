import type { Input } from "./dom.js";

export function record(input: Input, options: { left: boolean }): void;
export function recordAll(block: Element, inputs: Input[], options: { left: boolean; source?: string }): void;
export function send(options?: { keepalive?: boolean }): Promise<void>;
export function showTyping(): void;
export function isSaved(): boolean;
