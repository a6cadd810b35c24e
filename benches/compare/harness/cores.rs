//! Pins threads within the process's affinity mask.

use std::sync::LazyLock;

use core_affinity::CoreId;

// Only the main thread starts threads and it is never pinned, so this is the process's mask.
static CORES: LazyLock<Vec<CoreId>> =
    LazyLock::new(|| core_affinity::get_core_ids().unwrap_or_default());

/// How many cores the process may use.
pub fn count() -> usize {
    CORES.len().max(1)
}

/// Pins the calling thread to the `index`th permitted core, counting round and round.
pub fn pin(index: usize) {
    if let Some(&core) = CORES.get(index % count()) {
        // Where pinning is refused, every contender runs unpinned alike.
        core_affinity::set_for_current(core);
    }
}
