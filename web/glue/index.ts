// What the page's Rust code imports. web/src/page/glue.rs declares the same.
export { Drafts } from "./drafts";
export { Editor } from "./editor";
export { Lane } from "./lane";
export { copyText, fragment, onFragmentChange, setFragment, siteAddress } from "./address";
export { reveal, toggleTheme, watchTheme, watchWidth } from "./appearance";
