/** Every stop of a step in order, `here` among them, and then the button that ends the step. */
export function route(section: Element, here?: Element | null): HTMLElement[];
