//! A pool of workers that is paused, resumed and shut down, and loses no job.
//!
//! An `Event` is the pause switch. A `CancellationToken` stops the producer, whose `until` hands
//! back the job that it could not queue. The workers then drain the queue and leave.

use std::sync::Arc;

use wakeline::{CancellationToken, Event, Wait, channel};

const WORKERS: usize = 4;
const QUEUE: usize = 8;

/// Queues jobs until it is told to stop, and returns the first that it did not queue.
async fn produce(jobs: channel::Sender<u64>, stop: CancellationToken) -> u64 {
    let mut job = 0;
    // A send that finds room wins over the signal, so the signal is checked here too.
    while !stop.is_cancelled() {
        match jobs.send(job).until(stop.cancelled()).await {
            Ok(sent) => sent.expect("the workers outlive the producer"),
            Err(expired) => return expired.into_inner(),
        }
        job += 1;
    }
    job
}

/// Works until the queue is closed and empty. A shutdown overrides a pause.
async fn work(
    jobs: channel::Receiver<u64>,
    results: channel::Sender<u64>,
    running: Arc<Event>,
    stop: CancellationToken,
) {
    while let Ok(job) = jobs.recv().await {
        let _ = running.wait().until(stop.cancelled()).await;
        results
            .send(job)
            .await
            .expect("the results are read to the end");
    }
}

#[tokio::main]
async fn main() {
    let (running, shutdown) = (Arc::new(Event::new()), CancellationToken::new());
    let (queue, jobs) = channel::bounded(QUEUE);
    let (finished, results) = channel::bounded(0);
    let producer = tokio::spawn(produce(queue, shutdown.child_token()));
    for _ in 0..WORKERS {
        let stop = shutdown.child_token();
        tokio::spawn(work(jobs.clone(), finished.clone(), running.clone(), stop));
    }
    drop(finished);

    let mut done = Vec::new();
    for _ in 0..2 {
        running.set();
        for _ in 0..100 {
            done.push(results.recv().await.expect("the pool is running"));
        }
        running.reset();
        let at_pause = done.len();
        let quiet = || tokio::time::sleep(std::time::Duration::from_millis(20));
        while let Ok(Ok(job)) = results.recv().until(quiet()).await {
            done.push(job);
        }
        let late = done.len() - at_pause;
        assert!(late <= WORKERS, "a paused worker began a job");
        println!("paused after {at_pause} jobs; {late} that had begun were finished");
    }

    shutdown.cancel();
    while let Ok(job) = results.recv().await {
        done.push(job);
    }
    let accepted = producer.await.expect("the producer does not panic");
    done.sort_unstable();
    assert!(
        done.into_iter().eq(0..accepted),
        "a job was lost or doubled"
    );
    println!("shut down: each of the {accepted} accepted jobs was done once");
}
