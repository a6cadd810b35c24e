//! Waits that run a future of the user's, one inside the other.

use std::future::pending;
use std::pin::Pin;

use wakeline::select::{one_of, stop};
use wakeline::{CancellationToken, Latch, OnceCell, SingleFlight, Wait};

type Boxed = Pin<Box<dyn Future<Output = ()>>>;

/// A wait that runs a future, and ends when that future does.
#[derive(Clone, Copy, Debug)]
pub enum Layer {
    GetOrInit,
    GetOrTryInit,
    SingleFlight,
    RunUntilCancelled,
    /// The future is the signal to stop.
    Until,
    /// The future is the wait of an `until`, by way of `select::stop`.
    Stoppable,
    Select,
}

impl Layer {
    pub const ALL: [Self; 7] = [
        Self::GetOrInit,
        Self::GetOrTryInit,
        Self::SingleFlight,
        Self::RunUntilCancelled,
        Self::Until,
        Self::Stoppable,
        Self::Select,
    ];

    fn around(self, inner: Boxed) -> Boxed {
        match self {
            Self::GetOrInit => Box::pin(async { *OnceCell::new().get_or_init(|| inner).await }),
            Self::GetOrTryInit => Box::pin(async {
                let fails = || async {
                    inner.await;
                    Err::<(), ()>(())
                };
                OnceCell::new().get_or_try_init(fails).await.unwrap_err();
            }),
            Self::SingleFlight => Box::pin(async { SingleFlight::new().run((), || inner).await }),
            Self::RunUntilCancelled => Box::pin(async {
                let token = CancellationToken::new();
                token.run_until_cancelled(inner).await.unwrap();
            }),
            Self::Until => Box::pin(async {
                Latch::new().wait().until(inner).await.unwrap_err();
            }),
            Self::Stoppable => {
                Box::pin(async { stop(inner).until(pending::<()>()).await.unwrap() })
            }
            Self::Select => Box::pin(async {
                one_of((stop(inner), Latch::new().wait())).await.0.unwrap();
            }),
        }
    }
}

/// Wraps `innermost` in each of `layers`, from the inside out.
pub fn nested(
    layers: impl IntoIterator<Item = Layer>,
    innermost: impl Future<Output = ()> + 'static,
) -> impl Future<Output = ()> {
    (layers.into_iter()).fold(Box::pin(innermost) as Boxed, |inner, layer| {
        layer.around(inner)
    })
}
