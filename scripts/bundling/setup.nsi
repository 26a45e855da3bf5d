; The Windows installer. It installs for one user, so it needs no administrator. /S installs in silence.
Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!include MUI2.nsh
!include FileFunc.nsh

!define NAME "RCT2 Designer"
!define EDITOR "$INSTDIR\rct2-editor.exe"
!define MENU "$SMPROGRAMS\${NAME}"
!define CLASSES "Software\Classes"
!define TYPE "RCT2Designer.Design"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\rct2-designer"
!define ASSOCIATIONS_CHANGED "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"

Name "${NAME}"
BrandingText "${NAME} ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${UNINSTALL}" InstallLocation
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!define MUI_ICON "${BUILD}/rct2-designer.ico"
!define MUI_UNICON "${BUILD}/rct2-designer.ico"
!define MUI_FINISHPAGE_RUN "${EDITOR}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "${NAME} will be removed. Your designs, keys and profiles stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A program that runs can't be opened for writing.
!macro RequireClosed FILE
  ${DoWhile} ${FileExists} "$INSTDIR\${FILE}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${FILE}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${NAME} is running. Close it, and try again." /SD IDCANCEL IDRETRY +2
    Abort
  ${Loop}
!macroend

Section
  !insertmacro RequireClosed rct2-editor.exe
  !insertmacro RequireClosed rct2-designer.exe
  ${If} ${FileExists} "${EDITOR}" ; an earlier release, whose libraries must not mix with these
    !include "${BUILD}/remove.nsh"
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${BUILD}/rct2-designer/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"

  CreateDirectory "${MENU}"
  SetOutPath "$DOCUMENTS" ; where the shortcuts start
  CreateShortcut "${MENU}\${NAME}.lnk" "${EDITOR}"
  CreateShortcut "${MENU}\${NAME} command line.lnk" "$SYSDIR\cmd.exe" \
    '/k set "PATH=$INSTDIR;%PATH%" & rct2-designer --help' "${EDITOR}"

  WriteRegStr HKCU "${CLASSES}\.rct2" "" "${TYPE}"
  WriteRegStr HKCU "${CLASSES}\${TYPE}" "" "RCT2 ticket design"
  WriteRegStr HKCU "${CLASSES}\${TYPE}\DefaultIcon" "" "${EDITOR},0"
  WriteRegStr HKCU "${CLASSES}\${TYPE}\shell\open\command" "" '"${EDITOR}" "%1"'
  System::Call "${ASSOCIATIONS_CHANGED}"

  WriteRegStr HKCU "${UNINSTALL}" DisplayName "${NAME}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "${EDITOR}"
  WriteRegStr HKCU "${UNINSTALL}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
  ${GetSize} "$INSTDIR" /S=0K $0 $1 $2
  WriteRegDWORD HKCU "${UNINSTALL}" EstimatedSize $0
SectionEnd

Section Uninstall
  !insertmacro RequireClosed rct2-editor.exe
  !insertmacro RequireClosed rct2-designer.exe
  !include "${BUILD}/remove.nsh"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "${MENU}\${NAME}.lnk"
  Delete "${MENU}\${NAME} command line.lnk"
  RMDir "${MENU}"
  ReadRegStr $0 HKCU "${CLASSES}\.rct2" ""
  ${If} $0 == "${TYPE}"
    DeleteRegKey HKCU "${CLASSES}\.rct2"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${TYPE}"
  DeleteRegKey HKCU "${UNINSTALL}"
  System::Call "${ASSOCIATIONS_CHANGED}"
SectionEnd
