//! A pipeline that counts the words of text files and finds their wordiest line, on tokio.
//!
//! ```text
//!                   ┌ worker ┐                          ┌ total
//! source ─ router ──┼ worker ┼─ combiner ─ broadcaster ─┤
//!                   └ worker ┘                          └ wordiest
//! ```
//!
//! Nothing tells the stages to stop: each ends when its input has. Name files or folders as
//! arguments, or it reads this crate's source.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs, io};

use wakeline::active::{Pipeline, broadcaster, combiner, fold, router, source, transform};
use wakeline::channel::bounded;

type Failure = Box<dyn Error + Send + Sync>;

const WORKERS: usize = 3;

#[derive(Clone)]
struct Report {
    path: PathBuf,
    words_per_line: Vec<usize>,
}

async fn read(path: PathBuf) -> Result<Report, Failure> {
    let bytes = tokio::fs::read(&path).await;
    let bytes = bytes.map_err(|error| format!("{}: {error}", path.display()))?;
    let words_per_line = (String::from_utf8_lossy(&bytes).lines())
        .map(|line| line.split_whitespace().count())
        .collect();
    Ok(Report {
        path,
        words_per_line,
    })
}

#[tokio::main]
async fn main() -> Result<(), Failure> {
    let mut roots: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if roots.is_empty() {
        roots.push(concat!(env!("CARGO_MANIFEST_DIR"), "/src").into());
    }
    let files = files_under(roots)?;

    // The channels give the pipeline its shape. They are small, so a slow sink slows the source.
    let (to_router, paths) = bounded(4);
    let (to_workers, worker_inputs): (Vec<_>, Vec<_>) = (0..WORKERS).map(|_| bounded(4)).unzip();
    let (worker_outputs, from_workers): (Vec<_>, Vec<_>) = (0..WORKERS).map(|_| bounded(4)).unzip();
    let (to_broadcaster, reports) = bounded(4);
    let (to_total, for_total) = bounded(4);
    let (to_wordiest, for_wordiest) = bounded(4);

    // Stages can be spawned one by one...
    let total = tokio::spawn(fold(for_total, 0, async |total, report: Report| {
        *total += report.words_per_line.iter().sum::<usize>();
        Ok::<_, Failure>(())
    }));
    let wordiest = tokio::spawn(fold(for_wordiest, None, async |best, report: Report| {
        if let Some((&words, line)) = report.words_per_line.iter().zip(1..).max() {
            *best = best.take().max(Some((words, report.path, line)));
        }
        Ok::<_, Failure>(())
    }));

    // ...or awaited as one future, which gives the first error of any of them.
    let workers = worker_inputs.into_iter().zip(worker_outputs);
    Pipeline::<Failure>::new()
        .stage(source(files.clone(), to_router))
        .stage(router(paths, to_workers, |path| {
            path.as_os_str().len() % WORKERS
        }))
        .stages(workers.map(|(rx, tx)| transform(rx, tx, read)).collect())
        .stage(combiner(from_workers, to_broadcaster))
        .stage(broadcaster(reports, vec![to_total, to_wordiest]))
        .await?;

    let (total, wordiest) = (total.await??, wordiest.await??);
    println!("{total} words in {} files", files.len());
    if let Some((words, path, line)) = &wordiest {
        println!("the wordiest line has {words}: {}:{line}", path.display());
    }

    // The same again, without a pipeline.
    let mut lines = Vec::new();
    for path in files {
        lines.extend(read(path).await?.words_per_line);
    }
    assert_eq!(total, lines.iter().sum());
    assert_eq!(wordiest.map(|(words, ..)| words), lines.into_iter().max());
    Ok(())
}

fn files_under(mut paths: Vec<PathBuf>) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    while let Some(path) = paths.pop() {
        if !path.is_dir() {
            files.push(path);
            continue;
        }
        for entry in fs::read_dir(path)? {
            let entry = entry?;
            // A link could lead round in a circle.
            if !entry.file_type()?.is_symlink() {
                paths.push(entry.path());
            }
        }
    }
    Ok(files)
}
