fn main() {
    console_error_panic_hook::set_once();
    guardline_web::page::start();
}
