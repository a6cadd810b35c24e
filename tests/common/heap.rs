//! Watching the heap.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::Mutex;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static LIVE_BYTES: Cell<isize> = const { Cell::new(0) };
    /// Called before each of this thread's allocations and frees.
    pub static IN_ALLOCATOR: Cell<fn()> = const { Cell::new(|| ()) };
}

/// Counts for each thread, so that tests running side by side do not disturb each other. A test
/// file installs it with `#[global_allocator]`.
#[derive(Debug)]
pub struct CountingAllocator;

// SAFETY: it forwards to the system's allocator, and its counters do not allocate.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        IN_ALLOCATOR.get()();
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size() as isize);
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, ptr: *mut u8, layout: Layout) {
        IN_ALLOCATOR.get()();
        LIVE_BYTES.set(LIVE_BYTES.get() - layout.size() as isize);
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(ptr, layout) }
    }
}

#[track_caller]
fn assert_installed() {
    let before = ALLOCATIONS.get();
    drop(std::hint::black_box(Box::new(0_u8)));
    assert!(
        ALLOCATIONS.get() > before,
        "CountingAllocator is not installed"
    );
}

/// How often this thread allocates during `run`.
#[track_caller]
pub fn allocations(run: impl FnOnce()) -> usize {
    assert_installed();
    let before = ALLOCATIONS.get();
    run();
    ALLOCATIONS.get() - before
}

/// The bytes that this thread has allocated, less those that it has freed.
#[track_caller]
pub fn live_bytes() -> isize {
    assert_installed();
    LIVE_BYTES.get()
}

/// `mem::forget`, keeping the value reachable so that a leak checker does not report it.
pub fn forget<T>(value: T) {
    static LEAKED: Mutex<Vec<usize>> = Mutex::new(Vec::new());
    let address = Box::into_raw(Box::new(value)) as usize;
    LEAKED.lock().unwrap().push(address);
}
