/** The lines of a streamed answer, as many at a time as have arrived. An unfinished last line is left out. */
export async function* linesOf({ body }: Response): AsyncGenerator<string[]> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = '', chunk; reader && !(chunk = await reader.read()).done;) {
    const [first = '', ...others] = chunk.value.split('\n');
    const lines = [rest + first, ...others];
    rest = lines.pop() ?? '';
    yield lines;
  }
}
