//! The workloads on tower. Each returns the number of its operations.

use std::convert::Infallible;
use std::fmt::Debug;

use tower::{Service, ServiceBuilder, ServiceExt};

use crate::{clients, work};

async fn echo(request: u64) -> Result<u64, Infallible> {
    work();
    tokio::task::yield_now().await;
    Ok(request)
}

async fn client(mut service: impl Service<u64, Response = u64, Error: Debug>) -> u64 {
    const CALLS: u64 = 4000;
    for _ in 0..CALLS {
        work();
        let response = service.ready().await.unwrap().call(1);
        assert_eq!(response.await.unwrap(), 1);
    }
    CALLS
}

/// 64 clients reach a service through a `Buffer`: a `PollSender` in front of a worker.
pub async fn buffer() -> u64 {
    let service = ServiceBuilder::new().buffer(16).service_fn(echo);
    clients(64, move || client(service.clone())).await
}

/// 64 clients share the eight permits of a `ConcurrencyLimit`.
pub async fn limit() -> u64 {
    let service = ServiceBuilder::new().concurrency_limit(8).service_fn(echo);
    clients(64, move || client(service.clone())).await
}
