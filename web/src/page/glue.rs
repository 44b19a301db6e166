//! The TypeScript in web/glue, as Rust sees it.

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = glue)]
extern "C" {
    pub type Editor;
    #[wasm_bindgen(constructor)]
    pub fn new(on_edit: JsValue) -> Editor;
    #[wasm_bindgen(method)]
    pub fn mount(this: &Editor, parent: &web_sys::HtmlElement);
    #[wasm_bindgen(method)]
    pub fn open(this: &Editor, text: &str) -> String;
    #[wasm_bindgen(method)]
    pub fn underline(this: &Editor, origin: &str, problems: JsValue);
    #[wasm_bindgen(method)]
    pub fn reformat(this: &Editor, text: &str);
    #[wasm_bindgen(method)]
    pub fn insert(this: &Editor, at: usize, text: &str);
    #[wasm_bindgen(method)]
    pub fn select(this: &Editor, from: usize, to: usize);

    pub type Lane;
    #[wasm_bindgen(constructor)]
    pub fn new(on_reply: JsValue, on_failure: JsValue) -> Lane;
    #[wasm_bindgen(method)]
    pub fn follow(this: &Lane, request: Vec<u8>);
    #[wasm_bindgen(method)]
    pub fn queue(this: &Lane, request: Vec<u8>);
    #[wasm_bindgen(method)]
    pub fn close(this: &Lane);
    #[wasm_bindgen(method)]
    pub fn stop(this: &Lane);
    pub fn ask(request: Vec<u8>, on_reply: JsValue, on_failure: JsValue);

    pub type Drafts;
    #[wasm_bindgen(constructor)]
    pub fn new() -> Drafts;
    #[wasm_bindgen(method)]
    pub fn list(this: &Drafts) -> JsValue;
    #[wasm_bindgen(method)]
    pub fn open(this: &Drafts, id: &str) -> JsValue;
    #[wasm_bindgen(method)]
    pub fn close(this: &Drafts);
    #[wasm_bindgen(method)]
    pub fn save(this: &Drafts, draft: JsValue) -> String;
    #[wasm_bindgen(method, js_name = isStored)]
    pub fn is_stored(this: &Drafts, id: &str) -> bool;
    #[wasm_bindgen(method)]
    pub fn remove(this: &Drafts, id: &str);
    #[wasm_bindgen(method, js_name = lastOpen)]
    pub fn last_open(this: &Drafts) -> Option<String>;
    #[wasm_bindgen(method, js_name = setLastOpen)]
    pub fn set_last_open(this: &Drafts, key: &str);

    #[wasm_bindgen(js_name = siteAddress)]
    pub fn site_address() -> String;
    pub fn fragment() -> String;
    #[wasm_bindgen(js_name = setFragment)]
    pub fn set_fragment(text: &str);
    #[wasm_bindgen(js_name = onFragmentChange)]
    pub fn on_fragment_change(listener: JsValue);
    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str, done: JsValue);

    #[wasm_bindgen(js_name = isEmbedded)]
    pub fn is_embedded() -> bool;

    #[wasm_bindgen(js_name = watchFiles)]
    pub fn watch_files(on_files: JsValue, on_trouble: JsValue);
    #[wasm_bindgen(js_name = chooseFiles)]
    pub fn choose_files();
    #[wasm_bindgen(js_name = chooseCertificate)]
    pub fn choose_certificate(on_files: JsValue, on_trouble: JsValue);
    pub fn download(name: &str, media_type: &str, bytes: &[u8]);
    #[wasm_bindgen(js_name = downloadPng)]
    pub fn download_png(name: &str, svg: &str, on_trouble: JsValue);

    #[wasm_bindgen(js_name = lightPlaces)]
    pub fn light_places(places: JsValue);
    #[wasm_bindgen(js_name = followRow)]
    pub fn follow_row(selector: &str);
    #[wasm_bindgen(js_name = showPlace)]
    pub fn show_place(place: JsValue);

    #[wasm_bindgen(js_name = watchReleases)]
    pub fn watch_releases(on_ready: JsValue);
    #[wasm_bindgen(js_name = takeRelease)]
    pub fn take_release();

    #[wasm_bindgen(js_name = watchAppearance)]
    pub fn watch_appearance(listener: JsValue);
    #[wasm_bindgen(js_name = toggleTheme)]
    pub fn toggle_theme();
    #[wasm_bindgen(js_name = toggleLargeType)]
    pub fn toggle_large_type();
    #[wasm_bindgen(js_name = isDrawerOver)]
    pub fn is_drawer_over() -> bool;
    #[wasm_bindgen(js_name = publicFile)]
    pub fn public_file(path: &str) -> String;
    pub fn focus(selector: &str);
    pub fn reveal(selector: &str);
    #[wasm_bindgen(js_name = watchGestures)]
    pub fn watch_gestures(element: &web_sys::HtmlElement, listener: JsValue);
    #[wasm_bindgen(js_name = watchWidth)]
    pub fn watch_width(element: &web_sys::Element, listener: JsValue);
}

/// A JavaScript function of one argument, which the garbage collector owns.
pub fn callback<T: DeserializeOwned>(function: impl Fn(T) + 'static) -> JsValue {
    Closure::<dyn Fn(JsValue)>::new(move |value| function(from_js(value))).into_js_value()
}

/// For the glue to read. What only a worker reads is packed instead, which takes far less code.
pub fn to_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).expect("plain data serialises")
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> T {
    serde_wasm_bindgen::from_value(value).expect("the glue gives the type that it declares")
}
