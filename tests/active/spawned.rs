//! On real executors. That these compile is half of the test.

use std::convert::Infallible;
use std::error::Error;
use std::rc::Rc;
use std::sync::Arc;

use futures::FutureExt;
use futures::future::BoxFuture;
use smol::future::yield_now;
use wakeline::Wait;
use wakeline::active::{self, GivenUp, Handle, Pipeline};

use crate::common::{everywhere, within_deadline};
use crate::{channels, run};

type Failure = Box<dyn Error + Send + Sync>;

#[test]
fn every_stage_runs_on_tokio_smol_and_threads() {
    for capacity in [0, 1, 16] {
        let ([a, b, c, d, e, f, g], [ra, rb, rc, rd, re, rf, rg]) = channels(capacity);
        let ([h, i, j, k, l], [rh, ri, rj, rk, rl]) = channels(capacity);
        let (shared, mut count) = (Arc::new(1), 0);
        let stages: [BoxFuture<()>; 10] = [
            active::source(0..300, a.clone()).boxed(),
            active::source_stream(futures::stream::iter(300..600), a).boxed(),
            (active::router(ra, vec![b, c], |n| *n as usize % 2).map(Result::unwrap)).boxed(),
            active::transform(rb, d, async move |n| {
                count += 1;
                yield_now().await;
                (count <= 300).then_some(n + 1).ok_or("too many")
            })
            .map(Result::unwrap)
            .boxed(),
            active::workers(3, rc, e, async move |n| {
                yield_now().await;
                Ok::<_, Failure>(n + *shared)
            })
            .map(Result::unwrap)
            .boxed(),
            active::combiner(vec![rd, re], f).boxed(),
            active::round_robin(rf, vec![g, h]).boxed(),
            active::selector(vec![rg, rh], i, |last| last.map_or(0, |(i, _)| 1 - i))
                .map(Result::unwrap)
                .boxed(),
            Pipeline::<Failure>::new()
                .stage(active::broadcaster(ri, vec![j, k]))
                .stages(vec![active::transform(rj, l, async |n| {
                    u32::try_from(u64::from(n))
                })])
                .stage(active::sink(rk, async |_| Ok::<_, Failure>(())))
                .map(Result::unwrap)
                .boxed(),
            async {
                let total = active::fold(rl, 0, async |total, n| {
                    yield_now().await;
                    *total += n;
                    Ok::<_, Infallible>(())
                });
                assert_eq!(total.await, Ok((1..=600).sum()));
            }
            .boxed(),
        ];
        let mut stages = stages.into_iter();
        everywhere(10, |_, _| stages.next().unwrap());
    }
}

/// A buffer of two items, in which both methods are guarded.
async fn put_and_take(buffer: Handle<Vec<u32>>, party: u32, on: crate::common::Executor) -> u32 {
    let mut taken = 0;
    for n in 0..200 {
        if party % 2 == 0 {
            let put = buffer.send_async(async move |items| {
                yield_now().await;
                assert!(items.len() < 2);
                items.push(n);
            });
            on.wait(put.when(|items| items.len() < 2)).await.unwrap();
        } else {
            let take = buffer.call(|items| items.pop().unwrap());
            let take = take.when(|items| !items.is_empty()).priority(party as i32);
            taken += on.wait(take).await.unwrap();
        }
    }
    taken
}

#[test]
fn an_object_serves_tokio_smol_and_threads_from_each_of_them() {
    for host in 0..3 {
        let (buffer, object) = active::object(Vec::new(), 1);
        let mut object = Some(object.map(|left| left.len() as u32).boxed());
        let mut handles = vec![buffer; 6].into_iter().zip(0..);
        let taken = everywhere(7, |party, on| match object.take_if(|_| party == host) {
            Some(object) => object,
            None => (handles
                .next()
                .map(|(buffer, n)| put_and_take(buffer, n, on).boxed()))
            .unwrap(),
        });
        assert_eq!(taken.iter().sum::<u32>(), 3 * (0..200).sum::<u32>());
    }
}

#[test]
fn every_request_that_is_given_up_is_reported_as_it_went() {
    let (counter, object) = active::object(0, 1);
    let (mut object, mut handles) = (Some(object.boxed()), vec![counter; 3]);
    let counts = everywhere(4, |_, _| {
        object.take().unwrap_or_else(|| {
            let counter = handles.pop().unwrap();
            async move {
                let mut ran = 0;
                for _ in 0..1000 {
                    let call = counter.call_async(async |count| {
                        yield_now().await;
                        *count += 1;
                    });
                    match call.until(yield_now()).await.map_err(|e| e.into_inner()) {
                        Ok(outcome) => outcome.unwrap(),
                        Err(GivenUp::Started(result)) => result.await.unwrap(),
                        Err(GivenUp::NotStarted(_)) => continue,
                    }
                    ran += 1;
                }
                ran
            }
            .boxed()
        })
    });
    assert_eq!(counts[0], counts[1..].iter().sum::<u32>());
}

#[test]
fn a_state_that_is_not_send_serves_other_threads() {
    let last = run(async || {
        let (handle, object) = active::object(Rc::new(1), 1);
        std::thread::spawn(move || smol::block_on(handle.call(|n| *n = Rc::new(**n + 1))).is_ok());
        *object.await
    });
    assert_eq!(last, 2);
}

#[test]
fn an_async_method_of_the_state_is_a_request() {
    struct Names(Vec<&'static str>);

    impl Names {
        async fn count(&mut self) -> usize {
            yield_now().await;
            self.0.len()
        }
    }

    let (names, object) = active::object(Names(vec!["Ada"]), 1);
    let _object = smol::spawn(object);
    let count = smol::spawn(async move { names.call_async(Names::count).await.unwrap() });
    assert_eq!(within_deadline(|| smol::block_on(count)), 1);
}

#[cfg(feature = "blocking")]
#[test]
fn a_panic_on_the_objects_thread_reaches_the_caller_and_the_joiner() {
    within_deadline(|| {
        let (handle, object) = active::object((), 1);
        let thread = active::on_thread(object);
        let outcome = handle
            .call(|()| -> u8 { panic!("in the request") })
            .blocking();
        assert_eq!(outcome, Err(active::RequestError::Interrupted));
        assert!(thread.join().is_err());
    });
}

#[test]
fn stages_of_plain_messages_are_awaited_in_a_spawned_task_as_they_are() {
    let task = smol::spawn(async {
        let [a, b, c, d, e] = [(); 5].map(|()| wakeline::channel::bounded::<u32>(8));
        active::source(1..=4, a.0).await;
        active::filter(a.1, b.0, |n| n % 2 == 0).await;
        active::flat_map(b.1, c.0, async |n| [n, n + 1]).await;
        active::map(c.1, d.0, async |n| n * 10).await;
        active::transform(d.1, e.0, async |n| n.checked_sub(1).ok_or(())).await?;
        let (seen, all) = std::sync::mpsc::channel();
        active::for_each(e.1, async move |n| seen.send(n).unwrap()).await;
        Ok::<_, ()>(Vec::from_iter(all))
    });
    assert_eq!(smol::block_on(task), Ok(vec![19, 29, 39, 49]));
}
