//! Every wait and stage inside a spawned task, with data whose lifetimes the compiler forgets there.
//! That these compile is most of the test.

use std::error::Error;
use std::fmt::Display;

use futures::stream;
use wakeline::active::{self, Pipeline, spawnable};
use wakeline::channel::{self, Receiver};

use crate::common::spawn;
use crate::in_every_way;

type Failure = Box<dyn Error + Send + Sync>;

/// A closed channel with one message in it.
fn one<T>(message: T) -> Receiver<T> {
    let (tx, rx) = channel::bounded(1);
    assert!(tx.try_send(message).is_ok());
    rx
}

fn succeeded<T, E>(result: Result<T, E>) -> bool {
    result.is_ok()
}

macro_rules! with_data {
    ($name:ident, $data:ty, $make:expr) => {
        mod $name {
            use super::*;

            fn make() -> $data {
                $make
            }

            #[test]
            fn requests() {
                spawn(async {
                    let (handle, object) = active::object(make(), 1);
                    let requests = async move {
                        in_every_way!(handle.call(|_| make()), succeeded);
                        in_every_way!(handle.call(|_| make()).when(|_| true), succeeded);
                        in_every_way!(handle.call_async(async |_| make()), succeeded);
                        in_every_way!(handle.send(|state| *state = make()), succeeded);
                        in_every_way!(handle.send_async(async |state| *state = make()), succeeded);
                    };
                    let _state = futures::join!(object, requests).0;
                });
            }

            #[test]
            fn stages_without_an_async_closure() {
                let (tx, rx) = channel::unbounded::<$data>();
                spawn(async move {
                    let (input, output, ended) = (|| one(make()), || tx.clone(), |()| true);
                    in_every_way!(active::source([make()], output()), ended);
                    in_every_way!(
                        active::source_stream(stream::iter([make()]), output()),
                        ended
                    );
                    in_every_way!(active::filter(input(), output(), |_| true), ended);
                    in_every_way!(active::combiner(vec![input()], output()), ended);
                    in_every_way!(active::round_robin(input(), vec![output()]), ended);
                    in_every_way!(active::selector(vec![input()], output(), |_| 0), succeeded);
                    in_every_way!(active::router(input(), vec![output()], |_| 0), succeeded);
                });
                assert_eq!(rx.len(), 7 * 6);
            }

            #[test]
            fn stages_with_an_async_closure() {
                let (tx, rx) = channel::unbounded::<$data>();
                spawn(async move {
                    let (input, output) = (|| one(make()), || tx.clone());
                    in_every_way!(
                        spawnable(active::transform(input(), output(), async |m| Ok::<
                            _,
                            Failure,
                        >(
                            m
                        ))),
                        succeeded
                    );
                    in_every_way!(
                        spawnable(active::workers(2, input(), output(), async |m| Ok::<
                            _,
                            Failure,
                        >(
                            m
                        ))),
                        succeeded
                    );
                    in_every_way!(
                        spawnable(active::sink(input(), async |_| Ok::<_, Failure>(()))),
                        succeeded
                    );
                    in_every_way!(
                        spawnable(active::fold(input(), make(), async |last, m| {
                            *last = m;
                            Ok::<_, Failure>(())
                        })),
                        succeeded
                    );
                    in_every_way!(
                        spawnable(
                            Pipeline::<Failure>::new()
                                .stage(active::source([make()], output()))
                                .stages(vec![active::sink(
                                    input(),
                                    async |_| Ok::<_, Failure>(())
                                )])
                        ),
                        succeeded
                    );
                    let ended = |()| true;
                    in_every_way!(
                        spawnable(active::map(input(), output(), async |m| m)),
                        ended
                    );
                    in_every_way!(
                        spawnable(active::flat_map(input(), output(), async |m| [m])),
                        ended
                    );
                    in_every_way!(spawnable(active::for_each(input(), async |_| ())), ended);
                    in_every_way!(
                        spawnable(Pipeline::<Failure>::new().fold(
                            input(),
                            make(),
                            async |last, m| *last = m
                        )),
                        succeeded
                    );
                });
                assert_eq!(rx.len(), 5 * 6);
            }
        }
    };
}

with_data!(trait_object, Box<dyn Display + Send>, Box::new(1));
with_data!(reference, &'static str, "text");
with_data!(result, Result<u8, Failure>, Err("text".into()));

#[test]
fn a_broadcaster_of_references_and_trait_objects() {
    let (tx, rx) =
        channel::unbounded::<(&'static str, std::sync::Arc<dyn Display + Send + Sync>)>();
    spawn(async move {
        let input = || one(("text", std::sync::Arc::new(1) as _));
        in_every_way!(active::broadcaster(input(), vec![tx.clone()]), |()| true);
    });
    assert_eq!(rx.len(), 6);
}
