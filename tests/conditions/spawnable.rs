//! Every wait inside a spawned task, with data whose lifetimes the compiler forgets there. That
//! these compile is most of the test.

use std::error::Error;
use std::fmt::Display;
use std::sync::Arc;

use wakeline::{Condition, Condvar, FifoMutex, HoareMonitor, Monitor, Mutex, Wait};

use crate::common::spawn;
use crate::in_every_way;

const READY: Condition = Condition::new(0);

fn got<G>(_guard: G) -> bool {
    true
}

fn expired<G, E>(result: Result<G, E>) -> bool {
    result.is_err()
}

macro_rules! with_data {
    ($name:ident, $data:ty, $make:expr) => {
        mod $name {
            use super::*;

            fn make() -> $data {
                $make
            }

            #[test]
            fn monitors() {
                spawn(async {
                    let (mesa, hoare) = (Monitor::new(make()), HoareMonitor::new(make()));
                    let inside = || mesa.try_enter().unwrap();
                    in_every_way!(mesa.enter(), got);
                    in_every_way!(mesa.when(|_| true), got);
                    in_every_way!(inside().wait_until(|_| true), got);
                    in_every_way!(inside().wait(READY).until(async {}), expired);
                    in_every_way!(hoare.try_enter().unwrap().signal(READY), got);
                    #[cfg(feature = "timer")]
                    in_every_way!(inside().wait_timeout(READY, std::time::Duration::ZERO), got);
                });
            }

            #[test]
            fn condition_variables() {
                spawn(async {
                    let (mutex, condvar) = (Mutex::new(make()), Condvar::new());
                    let fifo = Arc::new(FifoMutex::new(make()));
                    let lock = || mutex.try_lock().unwrap();
                    let owned = || fifo.clone().try_lock_owned().unwrap();
                    in_every_way!(condvar.wait(lock()).until(async {}), expired);
                    in_every_way!(condvar.wait(owned()).until(async {}), expired);
                    in_every_way!(condvar.wait_while(lock(), |_| false), got);
                    in_every_way!(condvar.wait_while(owned(), |_| false), got);
                    #[cfg(feature = "timer")]
                    {
                        let zero = std::time::Duration::ZERO;
                        in_every_way!(condvar.wait_timeout(lock(), zero), got);
                        in_every_way!(condvar.wait_timeout_while(owned(), zero, |_| true), got);
                    }
                });
            }
        }
    };
}

with_data!(trait_object, Box<dyn Display + Send>, Box::new(1));
with_data!(reference, &'static str, "text");
with_data!(result, Result<u8, Box<dyn Error + Send + Sync>>, Err("text".into()));
