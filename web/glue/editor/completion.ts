// Completion of names, keywords and snippets.
import { autocompletion, type Completion, type CompletionContext, type CompletionResult, snippetCompletion } from "@codemirror/autocomplete";

import { language, LONGEST_PER_KEY } from "./language";

export const completion = autocompletion({ override: [choices], icons: false, optionClass: ({ type }) => `choice-${type}` });

function choices(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  if (!explicit && (state.doc.length > LONGEST_PER_KEY || !context.matchBefore(/\w/))) return null;
  const found = language?.complete(state.doc.toString(), pos);
  if (!found) return null;
  const options = found.options.map(({ label, class: type, detail, snippet }, rank): Completion => {
    // Among equal matches, the library's order counts.
    const option = { label, type, detail: detail.replaceAll("`", ""), boost: -Math.min(rank, 99) };
    return snippet ? snippetCompletion(snippet, option) : option;
  });
  // With nothing left to add, the list would only take Enter away from the line break.
  const typed = state.sliceDoc(found.range.from, pos);
  const isWhole = found.options.some(({ label, snippet }) => label === typed && !snippet);
  return isWhole && !explicit ? null : { from: found.range.from, options };
}
