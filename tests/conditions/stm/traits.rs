//! Auto traits, and the waits inside spawned tasks.

use std::error::Error;
use std::fmt::Display;
use std::sync::Arc;

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::Wait;
use wakeline::stm::{Abort, Atomically, Retry, TVar, TryAtomically, atomically, try_atomically};

use crate::common::{Neither, SendOnly, SyncOnly, spawn};
use crate::in_every_way;

assert_impl_all!(TVar<u8>: Send, Sync, Unpin, std::panic::RefUnwindSafe);
assert_not_impl_any!(TVar<SendOnly>: Send, Sync);
assert_not_impl_any!(TVar<SyncOnly>: Send, Sync);
assert_not_impl_any!(TVar<Neither>: Send, Sync);
assert_impl_all!(Atomically<u8>: Send, Sync, Unpin);
assert_impl_all!(TryAtomically<u8>: Send, Sync, Unpin);
assert_impl_all!(Atomically<SendOnly>: Send);
assert_not_impl_any!(Atomically<SendOnly>: Sync);
assert_not_impl_any!(Atomically<SyncOnly>: Send);
assert_not_impl_any!(TryAtomically<Neither>: Send, Sync);
assert_impl_all!(Retry: Error);
assert_impl_all!(Abort<std::io::Error>: Error);

type Failure = Box<dyn Error + Send + Sync>;

fn is_one(data: Arc<impl Display>) -> bool {
    data.to_string() == "1"
}

macro_rules! with_data {
    ($name:ident, $data:ty, $make:expr) => {
        #[test]
        fn $name() {
            spawn(async {
                let var: TVar<$data> = TVar::new($make);
                in_every_way!(atomically(|tx| tx.read_arc(&var)), is_one);
                in_every_way!(
                    atomically(|tx| tx.read_arc(&var)).until(async {}),
                    |output| Result::is_ok_and(output, is_one)
                );
                in_every_way!(
                    try_atomically(|tx| {
                        tx.write(&var, $make);
                        Err(Abort::Error(Failure::from("no")))
                    }),
                    |output: Result<$data, Failure>| output.is_err()
                );
            });
        }
    };
}

with_data!(trait_object, Box<dyn Display + Send + Sync>, Box::new(1));
with_data!(reference, &'static str, "1");
