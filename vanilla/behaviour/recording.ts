export interface Recording {
  /** The loudness now, from 0 to 1. */
  level(): number;
  /** Releases the microphone, and gives what it heard. It may be called again. */
  stop(): Promise<Blob>;
}

/** Rejects if there is no microphone, or the user refuses it. */
export async function startRecording(): Promise<Recording> {
  const stream = await navigator.mediaDevices.getUserMedia({ audio: true });
  const release = (): void => stream.getTracks().forEach((track) => track.stop());
  try {
    const recorder = new MediaRecorder(stream);
    const audio = new AudioContext();
    const analyser = audio.createAnalyser();
    const samples = new Float32Array(analyser.fftSize);
    audio.createMediaStreamSource(stream).connect(analyser);
    // With no time slice, all the data comes at once, when the recorder stops.
    const heard = new Promise<Blob>((resolve) =>
      recorder.addEventListener('dataavailable', ({ data }) => {
        void audio.close();
        resolve(data);
      }),
    );
    recorder.start();
    return {
      level() {
        analyser.getFloatTimeDomainData(samples);
        return Math.min(1, Math.sqrt(Math.max(0, ...samples)));
      },
      stop() {
        if (recorder.state !== 'inactive') recorder.stop();
        release();
        return heard;
      },
    };
  } catch (error) {
    release();
    throw error;
  }
}
