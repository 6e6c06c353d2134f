//! Parsing and checking make many small allocations, at which mimalloc is much the quicker.

use std::alloc::{GlobalAlloc, Layout};

use libmimalloc_sys::{mi_calloc, mi_free, mi_malloc, mi_realloc};
use mimalloc::MiMalloc;

#[global_allocator]
static ALLOCATOR: Direct = Direct;

/// [`MiMalloc`] asks for alignment every time, which is a slower path, and seldom needed.
struct Direct;

/// Every block of mimalloc's is aligned to a word.
fn is_aligned_anyway(layout: Layout) -> bool {
    layout.align() <= align_of::<usize>()
}

// SAFETY: every block is mimalloc's, and has at least the size and the alignment asked for.
unsafe impl GlobalAlloc for Direct {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match is_aligned_anyway(layout) {
            true => unsafe { mi_malloc(layout.size()).cast() },
            false => unsafe { MiMalloc.alloc(layout) },
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { MiMalloc.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match is_aligned_anyway(layout) {
            true => unsafe { mi_realloc(block.cast(), size).cast() },
            false => unsafe { MiMalloc.realloc(block, layout, size) },
        }
    }
}

/// Left alone, mimalloc reserves 1 GiB at the first allocation, which comes before `main`. Under
/// `ulimit -v` that may leave threads no room for their stacks.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array")]
static RESERVE_LESS: extern "C" fn() = {
    extern "C" fn reserve_less() {
        /// `mi_option_arena_reserve`, in KiB. The bindings do not name it.
        const ARENA_RESERVE: libmimalloc_sys::mi_option_t = 23;
        // SAFETY: there is no other thread yet.
        unsafe { libmimalloc_sys::mi_option_set(ARENA_RESERVE, 64 << 10) };
    }
    reserve_less
};

/// Huge pages speed up a check that fills them at once. In a server they stand half empty.
pub(crate) fn use_small_pages() {
    // Where the kernel refuses, only memory is lost.
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
}

/// Makes tree-sitter's C code use the same allocator.
///
/// # Safety
///
/// Nothing may have used tree-sitter yet, and no other thread may be running.
pub(crate) unsafe fn share_with_parser() {
    let allocator = tree_sitter::Allocator {
        malloc: mi_malloc,
        calloc: mi_calloc,
        realloc: mi_realloc,
        free: mi_free,
    };
    // SAFETY: the four functions belong together, and the caller answers for the rest.
    unsafe { tree_sitter::set_allocator(Some(allocator)) };
}
