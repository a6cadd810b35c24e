//! A future that a report calls by name.

use alloc::string::ToString;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use core::{fmt, pin::Pin, task::Context, task::Poll};

use super::{hooks::Held, record::Party, scope::Scope};

/// Makes `future` a task of its own in every report, with `name` beside its number.
///
/// It works on any executor. All that the future polls belongs to this task, such as the futures of
/// a `FuturesUnordered`, unless it has its own name. Only the first 48 bytes of the name are kept.
///
/// # Examples
///
/// ```
/// use wakeline::{Latch, diagnostics};
///
/// # smol::block_on(async {
/// let started = Latch::new();
/// let task = std::pin::pin!(diagnostics::named("indexer", started.wait()));
/// assert!(futures::poll!(task).is_pending());
/// assert!(diagnostics::snapshot().to_string().contains("task 1 (indexer) waits on latch 1"));
/// # });
/// ```
pub fn named<F: IntoFuture>(name: impl fmt::Display, future: F) -> Named<F::IntoFuture> {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    let party = Party::Named(NEXT.fetch_add(1, Relaxed));
    Named {
        future: future.into_future(),
        party,
        name: Held::name(party, &name.to_string()),
    }
}

pin_project_lite::pin_project! {
    /// The future of [`named`].
    #[derive(Debug)]
    #[must_use = "futures do nothing unless awaited"]
    pub struct Named<F> {
        #[pin]
        future: F,
        party: Party,
        name: Held,
    }
}

impl<F: Future> Future for Named<F> {
    type Output = F::Output;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<F::Output> {
        let _scope = Scope::own(self.party, None);
        self.project().future.poll(cx)
    }
}
