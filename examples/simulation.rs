//! Heat spreading round a ring, with a task for each cell, on tokio.
//!
//! A latch holds every cell back until the ring has been heated. Each round then has two halves,
//! with a barrier after each: all read their neighbours, and only then do all write.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use wakeline::{Barrier, Latch};

const CELLS: usize = 8;
const ROUNDS: usize = 6;
const HEAT: u32 = 4096;

static START: Latch = Latch::new();
static HALF_ROUND: Barrier = Barrier::new(CELLS);
/// The latch and the barrier order every access, so `Relaxed` is enough.
static RING: [AtomicU32; CELLS] = [const { AtomicU32::new(0) }; CELLS];

fn snapshot() -> [u32; CELLS] {
    RING.each_ref().map(|cell| cell.load(Relaxed))
}

fn next_heat(ring: [u32; CELLS], cell: usize) -> u32 {
    (ring[(cell + CELLS - 1) % CELLS] + 2 * ring[cell] + ring[(cell + 1) % CELLS]) / 4
}

async fn run_cell(cell: usize) {
    START.wait().await;
    for round in 1..=ROUNDS {
        let heat = next_heat(snapshot(), cell);
        HALF_ROUND.wait().await;
        RING[cell].store(heat, Relaxed);
        // One party of each meeting is its leader. Nobody writes again until it is back.
        if HALF_ROUND.wait().await.is_leader() {
            println!("round {round}: {:4?}", snapshot());
        }
    }
}

#[tokio::main]
async fn main() {
    let cells: tokio::task::JoinSet<()> = (0..CELLS).map(run_cell).collect();
    RING[CELLS / 2].store(HEAT, Relaxed);
    let mut expected = snapshot();
    START.open();
    cells.join_all().await;

    for _ in 0..ROUNDS {
        expected = std::array::from_fn(|cell| next_heat(expected, cell));
    }
    assert_eq!(snapshot(), expected, "the same as one loop gives");
}
