//! Counts the words of a directory tree with tokio tasks, smol tasks and, given the `blocking`
//! feature, plain threads. They all share one semaphore, which bounds the open files, and one mutex
//! round the totals.
//!
//! ```text
//! cargo run --release --example wordcount [DIR]
//! ```

use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{env, fs, io};

use wakeline::{Mutex, Semaphore};

const OPEN_FILES: usize = 4;
const WORKERS_OF_EACH_KIND: usize = 8;
const WORDS_SHOWN: usize = 10;

type Counts = HashMap<String, u64>;

/// What all the workers share.
struct Job {
    files: Vec<PathBuf>,
    next: AtomicUsize,
    open_files: Semaphore,
    totals: Mutex<Counts>,
}

impl Job {
    fn next_file(&self) -> Option<&PathBuf> {
        self.files.get(self.next.fetch_add(1, Relaxed))
    }

    /// Works until no file is left, and says how many it counted.
    async fn run_task<R>(self: Arc<Self>, read: impl Fn(PathBuf) -> R) -> usize
    where
        R: Future<Output = io::Result<String>>,
    {
        let mut counted = 0;
        while let Some(path) = self.next_file() {
            let permit = self.open_files.acquire().await.expect("never closed");
            let text = read(path.clone()).await;
            drop(permit);
            if let Some(text) = or_skip(path, text) {
                let counts = count_words(&text);
                merge(&mut *self.totals.lock().await, counts);
                counted += 1;
            }
        }
        counted
    }

    /// The same, on a plain thread.
    #[cfg(feature = "blocking")]
    fn run_thread(&self) -> usize {
        let mut counted = 0;
        while let Some(path) = self.next_file() {
            let permit = self.open_files.blocking_acquire().expect("never closed");
            let text = fs::read_to_string(path);
            drop(permit);
            if let Some(text) = or_skip(path, text) {
                let counts = count_words(&text);
                merge(&mut self.totals.blocking_lock(), counts);
                counted += 1;
            }
        }
        counted
    }
}

/// Names a path that could not be read.
fn or_skip<T>(path: &Path, result: io::Result<T>) -> Option<T> {
    let name = |error: &io::Error| eprintln!("skipped {}: {error}", path.display());
    result.inspect_err(name).ok()
}

/// A word is a run of letters and digits, in any case.
fn count_words(text: &str) -> Counts {
    let mut counts = Counts::new();
    for word in text.split(|c: char| !c.is_alphanumeric()) {
        if !word.is_empty() {
            *counts.entry(word.to_lowercase()).or_default() += 1;
        }
    }
    counts
}

fn merge(totals: &mut Counts, counts: Counts) {
    for (word, count) in counts {
        *totals.entry(word).or_default() += count;
    }
}

/// Adds the regular files below `dir`. Links are not followed, as they may loop.
fn find_files(dir: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    // Collected first, so that a deep tree does not keep a directory open at each level.
    let entries: Vec<_> = fs::read_dir(dir)?
        .filter_map(|entry| or_skip(dir, entry))
        .map(|entry| (entry.path(), entry.file_type()))
        .collect();
    for (path, kind) in entries {
        match or_skip(&path, kind) {
            Some(kind) if kind.is_file() => files.push(path),
            Some(kind) if kind.is_dir() => _ = or_skip(&path, find_files(&path, files)),
            Some(_) => eprintln!("skipped {}: a link or a special file", path.display()),
            None => {}
        }
    }
    Ok(())
}

/// Runs all kinds of worker at once, and says how many files each kind counted.
fn run_workers(job: &Arc<Job>) -> io::Result<Vec<(&'static str, usize)>> {
    let workers = || (0..WORKERS_OF_EACH_KIND).map(|_| job.clone());
    let tokio = tokio::runtime::Runtime::new()?;
    let on_tokio: Vec<_> = workers()
        .map(|job| tokio.spawn(job.run_task(tokio::fs::read_to_string)))
        .collect();
    let on_smol: Vec<_> = workers()
        .map(|job| smol::spawn(job.run_task(smol::fs::read_to_string)))
        .collect();
    #[cfg(feature = "blocking")]
    let on_threads: Vec<_> = workers()
        .map(|job| std::thread::spawn(move || job.run_thread()))
        .collect();

    let on_tokio = on_tokio.into_iter().map(|t| tokio.block_on(t).unwrap());
    Ok(vec![
        ("tokio tasks", on_tokio.sum()),
        ("smol tasks", on_smol.into_iter().map(smol::block_on).sum()),
        #[cfg(feature = "blocking")]
        (
            "threads",
            on_threads.into_iter().map(|t| t.join().unwrap()).sum(),
        ),
    ])
}

fn run() -> Result<(), String> {
    let dir = match &env::args_os().collect::<Vec<_>>()[..] {
        [_] => Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        [_, dir] => dir.into(),
        _ => return Err("usage: wordcount [DIR]".into()),
    };
    let mut files = Vec::new();
    find_files(&dir, &mut files)
        .map_err(|error| format!("cannot read the directory {}: {error}", dir.display()))?;

    let job = Arc::new(Job {
        files,
        next: AtomicUsize::new(0),
        open_files: Semaphore::new(OPEN_FILES),
        totals: Mutex::default(),
    });
    let shares = run_workers(&job).map_err(|error| format!("cannot start tokio: {error}"))?;
    let totals = job.totals.try_lock().expect("the workers have ended");

    let words: u64 = totals.values().sum();
    let counted: usize = shares.iter().map(|(_, files)| files).sum();
    println!("{words} words in {counted} files under {}", dir.display());
    for (kind, files) in shares {
        println!("{files:>9} files by {kind}");
    }
    println!("The commonest:");
    let mut ranking: Vec<_> = totals.iter().collect();
    ranking.sort_by_key(|&(word, count)| (Reverse(count), word));
    for (word, count) in ranking.into_iter().take(WORDS_SHOWN) {
        println!("{count:>9} {word}");
    }

    let mut expected = Counts::new();
    for text in job.files.iter().flat_map(fs::read_to_string) {
        merge(&mut expected, count_words(&text));
    }
    if *totals != expected {
        return Err("a sequential count differs; did the files change meanwhile?".into());
    }
    println!("A sequential count agrees.");
    Ok(())
}

fn main() -> ExitCode {
    let Err(message) = run() else {
        return ExitCode::SUCCESS;
    };
    eprintln!("wordcount: {message}");
    ExitCode::FAILURE
}
