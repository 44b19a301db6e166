// What the page's Rust code imports. web/src/page/glue.rs declares the same.
export { copyText, fragment, isEmbedded, onFragmentChange, setFragment, siteAddress } from "./address";
export { reveal, toggleLargeType, toggleTheme, watchAppearance, watchWidth } from "./appearance";
export { isDrawerOver, isLessonDone, markLessonDone } from "./course";
export { Drafts } from "./drafts";
export { Editor } from "./editor";
export { connectLanguage } from "./editor/language";
export { chooseCertificate, chooseFiles, download, watchFiles } from "./files";
export { watchGestures } from "./gestures";
export { focus } from "./keyboard";
export { ask, Lane } from "./lane";
export { followRow, lightPlaces, showPlace } from "./lights";
export { publicFile, showMarkdown } from "./markdown";
export { downloadPng } from "./pictures";
export { takeRelease, watchReleases } from "./releases";
