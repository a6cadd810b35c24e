//! Deadlocks on purpose, prints why, and exits.
//!
//! A tokio task, a smol task and a plain thread each take one lock and then ask for the next one's.
//! After a second the watchdog calls, and the report and the wait-for graph are printed.

use std::sync::mpsc;

use wakeline::diagnostics::{self, ProblemKind};
use wakeline::{Barrier, Mutex, RwLock, Semaphore, Wait, channel};

static ACCOUNTS: Mutex<Vec<i64>> = Mutex::new(Vec::new());
static RATES: RwLock<f64> = RwLock::new(1.0);
static CONNECTIONS: Semaphore = Semaphore::new(1);
/// Makes sure of the unlucky order.
static ALL_HOLD_ONE: Barrier = Barrier::new(3);

async fn convert() {
    let _accounts = ACCOUNTS.lock().await;
    ALL_HOLD_ONE.wait().await;
    let _rates = RATES.read().await;
}

async fn refresh_rates() {
    let _rates = RATES.write().await;
    ALL_HOLD_ONE.wait().await;
    let _connection = CONNECTIONS.acquire().await;
}

fn back_up() {
    let _connection = CONNECTIONS.blocking_acquire();
    ALL_HOLD_ONE.wait().blocking();
    let _accounts = ACCOUNTS.blocking_lock();
}

fn main() {
    let (alarm, alarms) = mpsc::channel();
    let _watchdog = diagnostics::watchdog(move |problem| {
        let _ = alarm.send(problem.kind());
    });

    let tokio = tokio::runtime::Runtime::new().expect("tokio starts");
    tokio.spawn(convert());
    smol::spawn(refresh_rates()).detach();
    std::thread::spawn(back_up);

    // An idle receiver is in the report, and is no problem.
    let (_log, lines) = channel::unbounded::<String>();
    tokio.spawn(async move { lines.recv().await });

    assert_eq!(alarms.recv(), Ok(ProblemKind::Cycle));
    let report = diagnostics::snapshot();
    print!("{report}\n\n{}", report.to_dot());
}
