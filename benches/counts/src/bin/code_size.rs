//! Uses one channel and one mutex for each of one or eleven message types.

use std::hint::black_box;
use std::pin::pin;
use std::task::{Context, Waker};

#[cfg(feature = "size-of-tokio")]
use tokio::sync;
#[cfg(not(feature = "size-of-tokio"))]
use wakeline::fifo as sync;

/// The types differ in size, so that the compiler cannot merge their code.
type Message<const WORDS: usize> = (String, [u64; WORDS]);

#[inline(never)]
fn use_type<const WORDS: usize>()
where
    Message<WORDS>: Default,
{
    let mut task = pin!(async {
        let channel = sync::mpsc::channel(black_box(8));
        let mutex = sync::Mutex::new(Message::<WORDS>::default());
        let ((sender, mut receiver), mutex) = black_box((channel, mutex));
        sender
            .send(black_box(Message::<WORDS>::default()))
            .await
            .ok();
        *mutex.lock().await = receiver.recv().await.unwrap();
        black_box(&mutex);
    });
    let mut context = Context::from_waker(black_box(Waker::noop()));
    while task.as_mut().poll(&mut context).is_pending() {}
}

fn main() {
    use_type::<1>();
    #[cfg(feature = "ten-more-types")]
    {
        use_type::<2>();
        use_type::<3>();
        use_type::<4>();
        use_type::<5>();
        use_type::<6>();
        use_type::<7>();
        use_type::<8>();
        use_type::<9>();
        use_type::<10>();
        use_type::<11>();
    }
}
