import type { TranscriptionModel } from 'ai';
import { HeddleError } from 'heddle';
import { providerFailure } from '../agents/model/failures.js';
import { loadSdk } from '../agents/model/sdk.js';
import { transcriberOf } from '../agents/model/versions.js';
import type { Dependencies } from '../wiring/dependencies.js';
import { readBytes } from './body.js';

/** Turns the recording in a request's body into text. */
export async function transcribe({ options, config }: Dependencies, request: Request): Promise<string> {
  const model = options.transcriptionModel as TranscriptionModel | undefined;
  if (!model) throw new HeddleError('not-found', 'This runtime has no transcriptionModel.');
  // Some browsers call a recording with no picture a video all the same.
  if (!/^(audio|video)\//i.test(request.headers.get('content-type') ?? '')) {
    throw new HeddleError('invalid', 'The request’s content type must be audio, such as audio/webm.');
  }
  const audio = await readBytes(request, config.limits.maxRequestSize);
  if (!audio.length) throw new HeddleError('invalid', 'The recording is empty.');
  const sdk = await loadSdk('transcriptionModel');
  try {
    return (await transcriberOf(sdk)({ model, audio, abortSignal: request.signal })).text;
  } catch (error) {
    // Silence is no failure.
    if (sdk.NoTranscriptGeneratedError.isInstance(error)) return '';
    throw providerFailure(error);
  }
}
