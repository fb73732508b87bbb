//! Someone else's static library, which needs its own allocator and its own unwinding to work.

use std::hint::black_box;
use std::panic;

#[no_mangle]
extern "C" fn other_catches_a_panic() -> bool {
    panic::set_hook(Box::new(|_| {}));
    panic::catch_unwind(|| black_box(vec![1])[1]).is_err()
}
