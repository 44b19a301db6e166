use wasm_bindgen::prelude::*;

fn main() {
    console_error_panic_hook::set_once();
}

#[wasm_bindgen]
pub fn serve(request: JsValue) {
    guardline_web::worker::serve(request);
}
