//! How many threads to check files on.

use std::hint::black_box;

/// The address space to leave each thread: its stack, another for lowering a deep item, and a heap.
const SHARE_BYTES: usize = 4 * hal_hir::ANALYSIS_STACK_BYTES;

/// One a core, or `RAYON_NUM_THREADS`, but no more than have a file and fit under `ulimit -v`.
pub(crate) fn count_for(file_count: usize) -> usize {
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    let cores = asked.or_else(|| std::thread::available_parallelism().ok());
    let wanted = cores.map_or(1, usize::from).min(file_count);
    // Reserving touches no memory, and fails only where a cap would stop the threads too.
    let reserve = |_| {
        let mut share: Vec<u8> = Vec::new();
        share.try_reserve_exact(SHARE_BYTES).ok().map(|()| black_box(share))
    };
    let shares: Vec<Vec<u8>> = (0..wanted).map_while(reserve).collect();
    shares.len().max(1)
}
