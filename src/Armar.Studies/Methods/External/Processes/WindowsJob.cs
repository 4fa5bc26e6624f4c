using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace Armar.Studies.Methods.External.Processes;

/// <summary>A job object, whose processes Windows ends when its last handle closes.</summary>
[SupportedOSPlatform("windows")]
internal static class WindowsJob
{
    private const int ExtendedLimitInformation = 9;
    private const int KillOnJobClose = 0x2000;

    /// <summary>Where JOBOBJECT_EXTENDED_LIMIT_INFORMATION has its LimitFlags.</summary>
    private const int FlagsOffset = 16;

    public static SafeHandle Around(Process process)
    {
        byte[] limits = new byte[Environment.Is64BitProcess ? 144 : 112];
        BitConverter.GetBytes(KillOnJobClose).CopyTo(limits, FlagsOffset);
        SafeWaitHandle job = CreateJobObjectW(0, 0);
        bool isTied =
            !job.IsInvalid
            && SetInformationJobObject(job, ExtendedLimitInformation, limits, limits.Length)
            && AssignProcessToJobObject(job, process.SafeHandle);
        return isTied ? job : throw new Win32Exception();
    }

    [DllImport("kernel32", SetLastError = true)]
    private static extern SafeWaitHandle CreateJobObjectW(nint attributes, nint name);

    [DllImport("kernel32", SetLastError = true)]
    private static extern bool SetInformationJobObject(SafeHandle job, int kind, byte[] information, int length);

    [DllImport("kernel32", SetLastError = true)]
    private static extern bool AssignProcessToJobObject(SafeHandle job, SafeHandle process);
}
