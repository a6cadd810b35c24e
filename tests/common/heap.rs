//! Watching the heap.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::{Mutex, OnceLock};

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
        if !is_for_records(layout) {
            ALLOCATIONS.set(ALLOCATIONS.get() + 1);
            LIVE_BYTES.set(LIVE_BYTES.get() + layout.size() as isize);
        }
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, ptr: *mut u8, layout: Layout) {
        IN_ALLOCATOR.get()();
        if !is_for_records(layout) {
            LIVE_BYTES.set(LIVE_BYTES.get() - layout.size() as isize);
        }
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(ptr, layout) }
    }
}

/// The size of a record of `diagnostics`, once that is known.
static RECORD_SIZE: OnceLock<usize> = OnceLock::new();

/// With `diagnostics`, threads share tables of records. A crowd of waits in one test fills a table,
/// and the next record of another test then goes to the heap. So a table's allocations do not count,
/// except in the tests of `diagnostics`, which run one at a time.
fn is_for_records(layout: Layout) -> bool {
    /// The array of the records on the heap, which doubles from this size.
    const ARRAY: usize = size_of::<[[usize; 2]; 192]>();
    let is_array = layout.size() % ARRAY == 0 && (layout.size() / ARRAY).is_power_of_two();
    (RECORD_SIZE.get()).is_some_and(|&size| layout.size() == size || is_array)
}

/// Each permit has a record, which it allocates once the table is full.
fn measure_record_size() -> usize {
    let (semaphore, mut held) = (wakeline::Semaphore::new(500), Vec::with_capacity(500));
    let growth = (0..500).map(|_| {
        let before = LIVE_BYTES.get();
        held.push(semaphore.try_acquire());
        (LIVE_BYTES.get() - before) as usize
    });
    let least = growth.filter(|&size| size > 0).min();
    least.expect("no record was allocated")
}

#[track_caller]
fn assert_installed() {
    let before = ALLOCATIONS.get();
    drop(std::hint::black_box(Box::new(0_u8)));
    assert!(
        ALLOCATIONS.get() > before,
        "CountingAllocator is not installed"
    );
    if cfg!(feature = "diagnostics") && env!("CARGO_CRATE_NAME") != "diagnostics" {
        RECORD_SIZE.get_or_init(measure_record_size);
    }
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
