import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src/console',
  // Relative, so that the console also works behind a proxy that puts a path in front.
  base: './',
  logLevel: 'warn',
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    assetsDir: '',
    // The content security policy admits no data: URL.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 700,
    license: { fileName: 'licenses.txt' },
  },
});
