import { SettingsError } from '../../runtime/errors.js';
import { note } from '../output.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The request may have reached the server, and its answer did not come back whole. */
export class AnswerLost extends SettingsError {
  constructor(readonly what: string) {
    super(`${what} Check the server's log, and try again.`);
  }
}

/**
 * Runs a request that writes. The server finishes one whose client has gone, so if the answer is lost or the command is
 * interrupted, it says so, and `howToLearn` the outcome.
 */
export async function awaitingOutcome<Result>(howToLearn: string, request: () => Promise<Result>): Promise<Result> {
  const unknown = `The outcome is unknown: the server stores a write whole or not at all, and may still be at it. ${howToLearn}`;
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, interrupt));
  const interrupt = (signal: NodeJS.Signals): void => {
    stopListening();
    note(`Interrupted. ${unknown}`);
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await request();
  } catch (error) {
    throw error instanceof AnswerLost ? new SettingsError(`${error.what} ${unknown}`) : error;
  } finally {
    stopListening();
  }
}
