// Builds elements. A string always becomes text, never markup.

type Content = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, content: Content[], className?: string) {
  const made = document.createElement(tag);
  made.append(...content);
  if (className) made.className = className;
  return made;
}

/** A message from the library, with what it puts between backticks set as code. */
export function prose(text: string): Content[] {
  return text.split("`").map((part, position) => (position % 2 ? element("code", [part]) : part));
}
