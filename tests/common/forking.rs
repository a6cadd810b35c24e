//! Running part of a test in a forked child.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Forks, runs each closure in its process, and asserts that the child's neither panics nor hangs.
#[track_caller]
pub fn in_child(child: impl FnOnce(), parent: impl FnOnce()) {
    // SAFETY: the child ends with `_exit`, and the C library keeps its allocator usable there.
    let id = unsafe { libc::fork() };
    if id == 0 {
        // SAFETY: it has no preconditions. The signal ends a child that hangs.
        unsafe { libc::alarm(60) };
        let failed = catch_unwind(AssertUnwindSafe(child)).is_err();
        // SAFETY: it has no preconditions.
        unsafe { libc::_exit(failed.into()) };
    }
    parent();
    assert!(id > 0, "the fork failed");
    let mut status = -1;
    // SAFETY: `status` is valid for the write.
    assert_eq!(unsafe { libc::waitpid(id, &mut status, 0) }, id);
    assert_eq!(status, 0, "the child panicked or hung");
}
