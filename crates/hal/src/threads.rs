//! How many threads to check files on.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::ptr::NonNull;

/// The address space to leave each thread: its stack, another for lowering a deep item, and a heap.
const SHARE_BYTES: usize = 4 * hal_hir::ANALYSIS_STACK_BYTES;

/// One a core, or `RAYON_NUM_THREADS`, but no more than have a file and fit under `ulimit -v`.
pub(crate) fn count_for(file_count: usize) -> usize {
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    let cores = asked.or_else(|| std::thread::available_parallelism().ok());
    let wanted = cores.map_or(1, usize::from).min(file_count);
    // Reserving touches no memory, and fails only where a cap would stop the threads too.
    // The system's allocator gives the space back at once, which the global one would not.
    let share = Layout::new::<[u8; SHARE_BYTES]>();
    // SAFETY: the layout is not empty.
    let reserve = |_| NonNull::new(black_box(unsafe { System.alloc(share) }));
    let shares: Vec<NonNull<u8>> = (0..wanted).map_while(reserve).collect();
    // SAFETY: each was allocated just now, with this layout.
    shares.iter().for_each(|start| unsafe { System.dealloc(start.as_ptr(), share) });
    shares.len().max(1)
}
