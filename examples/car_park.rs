//! A car park with three spaces, solved with semaphores and again as a monitor, on tokio.
//!
//! A car can arrive only if there is a space, and one can depart only if there is a car. Semaphores
//! count each of those things separately. A monitor keeps one number, and says the rules aloud.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use wakeline::{Condition, Monitor, Semaphore};

const SPACES: usize = 3;
const CARS: usize = 100;

/// A camera that counts the cars, and catches a car park that breaks its rules.
#[derive(Default)]
struct Camera(AtomicUsize);

impl Camera {
    fn car_in(&self) {
        assert!(self.0.fetch_add(1, Relaxed) < SPACES, "there was no space");
    }

    fn car_out(&self) {
        assert!(self.0.fetch_sub(1, Relaxed) > 0, "there was no car");
    }
}

trait CarPark: Send + Sync + 'static {
    fn arrive(&self, camera: &Camera) -> impl Future<Output = ()> + Send;
    fn depart(&self, camera: &Camera) -> impl Future<Output = ()> + Send;
}

struct WithSemaphores {
    spaces: Semaphore,
    cars: Semaphore,
}

// A permit is not given back by whoever took it: `forget` turns it into one of the other kind.
impl CarPark for WithSemaphores {
    async fn arrive(&self, camera: &Camera) {
        self.spaces.acquire().await.unwrap().forget();
        camera.car_in();
        self.cars.add_permits(1);
    }

    async fn depart(&self, camera: &Camera) {
        self.cars.acquire().await.unwrap().forget();
        camera.car_out();
        self.spaces.add_permits(1);
    }
}

struct WithMonitor(Monitor<usize>);

const NOT_FULL: Condition = Condition::new(0);
const NOT_EMPTY: Condition = Condition::new(1);

// `while`, not `if`: another car may get in between the signal and the waiter's return.
impl CarPark for WithMonitor {
    async fn arrive(&self, camera: &Camera) {
        let mut cars = self.0.enter().await;
        while *cars == SPACES {
            cars = cars.wait(NOT_FULL).await;
        }
        *cars += 1;
        camera.car_in();
        cars.signal(NOT_EMPTY);
    }

    async fn depart(&self, camera: &Camera) {
        let mut cars = self.0.enter().await;
        while *cars == 0 {
            cars = cars.wait(NOT_EMPTY).await;
        }
        *cars -= 1;
        camera.car_out();
        cars.signal(NOT_FULL);
    }
}

async fn rush_hour(name: &str, car_park: impl CarPark) {
    let site = Arc::new((car_park, Camera::default()));
    let mut tasks = tokio::task::JoinSet::new();
    for arrives in [true, false] {
        for site in vec![site.clone(); CARS] {
            tasks.spawn(async move {
                let (car_park, camera) = &*site;
                match arrives {
                    true => car_park.arrive(camera).await,
                    false => car_park.depart(camera).await,
                }
            });
        }
    }
    tasks.join_all().await;
    assert_eq!(site.1.0.load(Relaxed), 0);
    println!("{name}: {CARS} cars came and went, never more than {SPACES} at once");
}

#[tokio::main]
async fn main() {
    let (spaces, cars) = (Semaphore::new(SPACES), Semaphore::new(0));
    rush_hour("semaphores", WithSemaphores { spaces, cars }).await;
    rush_hour("monitor", WithMonitor(Monitor::new(0))).await;
}
