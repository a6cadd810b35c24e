//! A buffer whose capacity is in bytes, holding items of different sizes, on smol.
//!
//! Each producer waits for something different: room for its own item. No single signal would wake
//! the right one. With `when`, each states its condition and nobody signals at all.

use std::collections::VecDeque;

use wakeline::Monitor;

const CAPACITY: usize = 64;
const SIZES: [usize; 4] = [3, 17, 40, CAPACITY];
const EACH: usize = 50;

struct Buffer {
    items: VecDeque<Vec<u8>>,
    bytes: usize,
}

static BUFFER: Monitor<Buffer> = Monitor::new(Buffer {
    items: VecDeque::new(),
    bytes: 0,
});

async fn put(item: Vec<u8>) {
    let size = item.len();
    assert!(size <= CAPACITY, "it would wait for ever");
    let mut buffer = BUFFER
        .when(move |buffer| buffer.bytes + size <= CAPACITY)
        .await;
    buffer.bytes += size;
    buffer.items.push_back(item);
}

async fn take() -> Vec<u8> {
    let mut buffer = BUFFER.when(|buffer| !buffer.items.is_empty()).await;
    let held: usize = buffer.items.iter().map(Vec::len).sum();
    assert!(held <= CAPACITY, "the buffer has overflowed");
    let item = buffer.items.pop_front().expect("the condition still holds");
    buffer.bytes -= item.len();
    item
}

fn main() {
    let producers = SIZES.map(|size| {
        smol::spawn(async move {
            for _ in 0..EACH {
                put(vec![0; size]).await;
            }
        })
    });
    smol::block_on(async {
        let mut bytes = 0;
        for _ in 0..SIZES.len() * EACH {
            bytes += take().await.len();
        }
        for producer in producers {
            producer.await;
        }
        assert_eq!(bytes, EACH * SIZES.iter().sum::<usize>());
        println!("{bytes} bytes in items of {SIZES:?} passed through a buffer of {CAPACITY}");
    });
}
