//! Ctrl-C. It asks the work to stop, so that the report still has what was found.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// Work that has not ended this long after Ctrl-C is cut off, with the status that shells give to that.
const GRACE: Duration = Duration::from_secs(5);
const CUT_OFF: i32 = 130;

static LISTENING: Once = Once::new();
static PRESSED: AtomicBool = AtomicBool::new(false);

/// Until this is first asked, as while standard input is read, Ctrl-C ends the command at once.
pub fn is_pressed() -> bool {
    LISTENING.call_once(|| {
        // If there can be no handler, it goes on doing so.
        let _ = ctrlc::set_handler(|| {
            PRESSED.store(true, Ordering::Relaxed);
            std::thread::sleep(GRACE);
            std::process::exit(CUT_OFF);
        });
    });
    PRESSED.load(Ordering::Relaxed)
}
