//! A second Rust static library, which uses the allocator and the unwinder of its own standard library.

/// Gives `value` back by way of a panic.
#[unsafe(no_mangle)]
pub extern "C" fn other_round_trip(value: i32) -> i32 {
    let caught = std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(value)));
    caught.unwrap_or_else(|payload| *payload.downcast().unwrap())
}
