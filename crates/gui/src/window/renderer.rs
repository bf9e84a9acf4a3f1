//! Paints egui's shapes with the window's OpenGL context.

#![expect(unsafe_code, reason = "OpenGL contexts are bound to threads by hand")]

use std::sync::Arc;

use baseview::dpi::PhysicalSize;
use baseview::gl::{GlConfig, GlContext};
use baseview::{HandlerError, WindowContext};
use egui::{Context, FullOutput};
use egui_glow::{Painter, glow};

/// egui smooths its own edges, and blends in gamma space.
pub fn config() -> GlConfig {
    GlConfig { alpha_bits: 0, depth_bits: 0, stencil_bits: 0, srgb: false, ..GlConfig::default() }
}

pub struct Renderer {
    painter: Painter,
    context: GlContext,
}

/// Runs `work` with `context` current. A host may have contexts of its own on this thread.
fn with_current<R>(context: &GlContext, work: impl FnOnce() -> R) -> Result<R, HandlerError> {
    // SAFETY: A context is not `Send`, so this is the window's own thread and no other has it.
    unsafe { context.make_current() }?;
    let result = work();
    // SAFETY: It was made current just above.
    unsafe { context.make_not_current() }?;
    Ok(result)
}

impl Renderer {
    pub fn new(window: &WindowContext) -> Result<Self, HandlerError> {
        let context =
            window.gl_context().ok_or_else(|| std::io::Error::other("the editor needs OpenGL"))?;
        let painter = with_current(&context, || {
            // SAFETY: The context is current, and the addresses are its own.
            let gl = unsafe {
                glow::Context::from_loader_function_cstr(|name| context.get_proc_address(name))
            };
            Painter::new(Arc::new(gl), "", None, true)
        })??;
        Ok(Self { painter, context })
    }

    pub fn max_texture_side(&self) -> usize {
        self.painter.max_texture_side()
    }

    pub fn paint(
        &mut self,
        ctx: &Context,
        size: PhysicalSize<u32>,
        output: &mut FullOutput,
    ) -> Result<(), HandlerError> {
        let (scale, size) = (output.pixels_per_point, [size.width, size.height]);
        let shapes = ctx.tessellate(std::mem::take(&mut output.shapes), scale);
        with_current(&self.context, || {
            self.painter.clear(size, [0.0, 0.0, 0.0, 1.0]);
            self.painter.paint_and_update_textures(
                size,
                scale,
                &shapes,
                &mut output.textures_delta,
            );
            self.context.swap_buffers()
        })??;
        Ok(())
    }
}

impl Drop for Renderer {
    fn drop(&mut self) {
        // If the window has gone first, its context has taken the painter's objects with it.
        let _ = with_current(&self.context, || self.painter.destroy());
    }
}
