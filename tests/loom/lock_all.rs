use std::sync::Arc;

use wakeline::{FifoMutex, Mutex, lock_all};

use crate::support::{Checked, block_on, model, spawn};

#[test]
fn opposite_orders_do_not_deadlock() {
    model(|| {
        let pair = Arc::<(Mutex<Checked>, FifoMutex<Checked>)>::default();
        let other = spawn({
            let pair = pair.clone();
            move || {
                let (b, a) = block_on(lock_all((&pair.1, &pair.0)));
                a.bump();
                b.bump();
            }
        });
        let (a, b) = block_on(lock_all((&pair.0, &pair.1)));
        assert_eq!(a.get(), b.get());
        drop((a, b));
        other.join().unwrap();
    });
}
