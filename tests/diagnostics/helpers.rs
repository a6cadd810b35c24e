//! Functions that lock for a caller in another file.

use wakeline::{Mutex, MutexGuard};

pub async fn locked(mutex: &Mutex<u8>) -> MutexGuard<'_, u8> {
    mutex.lock().await
}

pub fn lock(mutex: &Mutex<u8>) -> impl Future<Output = MutexGuard<'_, u8>> {
    mutex.lock()
}
